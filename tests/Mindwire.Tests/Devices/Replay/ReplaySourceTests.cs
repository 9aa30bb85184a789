using Mindwire.Devices.Replay;
using Mindwire.Signals;

namespace Mindwire.Tests.Devices.Replay;

public class ReplaySourceTests
{
    private static readonly SignalLayout Layout = new(100, [new("C3"), new("C4")]);

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(20)]
    [InlineData(1000)]
    public async Task Samples_gaps_markers_and_segments_survive_every_block_size(int size)
    {
        float[] frames = [.. Enumerable.Range(0, 200).Select(i => i is >= 50 and < 90 ? float.NaN : i)];
        var info = new RecordingInfo(Layout, 100)
        {
            Markers = [new(0, "a"), new(19, "b", 30), new(20, "c"), new(20, "d"), new(99, "e")],
            Segments = [new(0), new(20), new(21), new(64)],
        };
        List<SampleBlock> blocks = await Play(new Recording(info, frames), size);

        Assert.Equal(frames, blocks.SelectMany(block => block.Frames.ToArray()));
        Assert.Equal(info.Markers, blocks.SelectMany(block => block.Markers));
        Assert.Equal([0, 20, 21, 64], blocks.Where(block => block.StartsSegment).Select(block => block.FirstSample));
        long next = 0;
        foreach (SampleBlock block in blocks)
        {
            Assert.Equal(next, block.FirstSample);
            Assert.InRange(block.Frames.Length / 2, 1, size);
            next += block.Frames.Length / 2;
            Assert.All(block.Markers, marker => Assert.InRange(marker.Sample, block.FirstSample, next - 1));
        }
    }

    [Fact]
    public async Task A_marker_at_the_very_end_is_not_lost()
    {
        var info = new RecordingInfo(Layout, 10) { Markers = [new(10, "end")] };
        List<SampleBlock> blocks = await Play(new Recording(info, new float[20]), 5);
        Assert.Equal(info.Markers, blocks[^1].Markers);
    }

    [Fact]
    public async Task An_empty_recording_gives_no_block() =>
        Assert.Empty(await Play(new Recording(new(Layout, 0), default), 5));

    [Fact]
    public async Task A_simulated_recording_stays_labelled()
    {
        await using var source = new ReplaySource(new Recording(new(Layout, 0) { IsSimulated = true }, default));
        Assert.True(source.IsSimulated);
    }

    private static async Task<List<SampleBlock>> Play(Recording recording, int size)
    {
        await using var source = new ReplaySource(
            recording,
            new() { Speed = double.PositiveInfinity, BlockSize = size }
        );
        return await source.ReadAsync().ToListAsync();
    }
}
