using Mindwire.Devices;
using Mindwire.Devices.ThinkGear;
using Mindwire.Formats;
using Mindwire.Signals;
using static Mindwire.Tests.Support.ThinkGearBytes;

namespace Mindwire.Tests.Devices.ThinkGear;

public sealed class ThinkGearPlaybackTests
{
    private static readonly SourceOptions AtOnce = new() { Speed = double.PositiveInfinity };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task AStreamEndsByItselfAndAShortSecondIsAGap()
    {
        using var stream = new MemoryStream([
            .. Ramp(0, 9),
            .. Summary(),
            .. Ramp(0, 510),
            .. Summary(),
            .. Ramp(0, 412),
            .. Summary(),
            .. Ramp(0, 5),
        ]);
        await using ThinkGearSource source = await ThinkGearSource.OpenAsync(stream, cancellationToken: Cancellation);
        List<SampleBlock> blocks = await source
            .ReadAsync(Cancellation)
            .Where(block => !block.Frames.IsEmpty)
            .ToListAsync(Cancellation);
        Assert.Equal([(0, 931), (1031, 5)], blocks.Select(block => (block.FirstSample, block.Frames.Length / 12)));
    }

    [Fact]
    public async Task ACapturePlaysAsItReads()
    {
        string path = Repo.Data("thinkgear/short/streamLog.txt");
        Recording recording = RecordingFile.Read(path);
        List<SampleBlock> blocks = await ReadAsync($"thinkgear:{path}", AtOnce, int.MaxValue);
        Assert.Equal(recording.Frames.ToArray(), blocks.SelectMany(block => block.Frames.ToArray()));
        Assert.Equal(recording.Info.Markers, blocks.SelectMany(block => block.Markers));
    }

    [Fact]
    public async Task TheSimulatorLosesNothingAtAnySpeedAndRepeatsItsSeed()
    {
        List<SampleBlock> single = await ReadAsync("sim:mindwave", AtOnce with { BlockSize = 1 }, 20_000);
        Assert.Equal(
            Enumerable.Range(0, 20_000),
            single.Where(block => !block.Frames.IsEmpty).Select(block => (int)block.FirstSample)
        );
        float[] frames = [.. single.SelectMany(block => block.Frames.ToArray())];
        Assert.Equal(
            frames,
            (await ReadAsync("sim:mindwave", AtOnce with { BlockSize = 20_000 }, 1))[0].Frames.ToArray()
        );
        Assert.NotEqual(
            frames,
            (await ReadAsync("sim:mindwave", AtOnce with { BlockSize = 20_000, Seed = 1 }, 1))[0].Frames.ToArray()
        );
    }

    [Fact]
    public async Task TheSimulatorBlinksAboutTwelveTimesAMinuteAndItsAttentionDrifts()
    {
        Reading[] readings =
        [
            .. (await ReadAsync("sim:mindwave", AtOnce with { BlockSize = 512 }, 300)).SelectMany(block =>
                block.Readings
            ),
        ];
        Assert.InRange(readings.OfType<Detection>().Count(), 48, 72);
        double?[] attention =
        [
            .. readings.OfType<Meter>().Where(meter => meter.Name == "attention").Select(meter => meter.Value),
        ];
        Assert.True(attention.Length == 300 && attention.Min() < 0.3 && attention.Max() > 0.7);
    }

    private static async Task<List<SampleBlock>> ReadAsync(string address, SourceOptions options, int blocks)
    {
        await using SignalSource source = await Sources.OpenAsync(address, options, Cancellation);
        Assert.Equal(address.StartsWith("sim:", StringComparison.Ordinal), source.IsSimulated);
        return await source.ReadAsync(Cancellation).Take(blocks).ToListAsync(Cancellation);
    }
}
