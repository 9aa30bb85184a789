using Mindwire.Signals;
using static Mindwire.Tests.Support.ThinkGearBytes;

namespace Mindwire.Tests.Devices.ThinkGear;

/// <summary>Faults that users of other software reported, each through a serial port.</summary>
public sealed class ThinkGearFaultTests : IAsyncDisposable
{
    private readonly SerialRig _rig = new();

    public ValueTask DisposeAsync() => _rig.DisposeAsync();

    [Theory]
    [InlineData("AA AA 02 BA 04 41 AA AA 02 BC 04 3F")]
    [InlineData("AA AA 03 80 02 05 78")]
    public async Task RowsThatAreTooShortCostNoOtherPacket(string start)
    {
        byte[] bytes = [.. Hex(start), .. Ramp(0, 600)];
        await _rig.PlayAsync(bytes, 600);
        Assert.Equal(Enumerable.Range(0, 600), _rig.Raw);
        Assert.Equal(bytes, _rig.Captured);
    }

    [Fact]
    public async Task OnlyDamagedPacketsAreLostAndEachIsMarked()
    {
        List<byte> bytes = [.. Ramp(0, 3000)];
        int[] hit = [.. Enumerable.Range(1, 8).Select(i => 300 * i)];
        bytes.InsertRange(8 * 2800, Hex("AA AA C8"));
        for (int i = 7; i >= 0; i--)
            bytes.RemoveAt((8 * hit[i]) + i);
        await _rig.PlayAsync([.. bytes], 2992);
        Assert.Equal(Enumerable.Range(0, 3000).Except(hit), _rig.Raw);
        Assert.Equal(9, _rig.Blocks.SelectMany(block => block.Markers).Count(marker => marker.Label == "BAD_packet"));
    }

    [Fact]
    public async Task SingleBytesRowsInAnyOrderAndSyncsInValuesGiveTheSameSamples()
    {
        Task opening = _rig.OpenAsync();
        await _rig.ReportAsync();
        foreach (byte value in Hex("AA AA 04 80 02 00 D3 AA  AA AA 06 05 28 04 AA 02 00 22  AA AA 04 80 02 AA AA 29"))
            await _rig.SendAsync([value]);
        await opening;
        await _rig.ReadUntilAsync(() => _rig.Raw.Count() == 2);
        Assert.Equal([211, -21846], _rig.Raw);
        Assert.Equal([0, 170, 40], _rig.Frames.Last()[1..4]);
    }

    [Fact]
    public async Task BytesWithoutASyncPairSuggestAnotherBaudRateOrPort()
    {
        MindwireException error = await Assert.ThrowsAsync<MindwireException>(() =>
            _rig.PlayAsync([.. Enumerable.Repeat((byte)0x78, 3000)], 1)
        );
        Assert.Contains("another port, or another baud rate", error.Message);
        Assert.Contains($"thinkgear:{_rig.Cable.Port}@115200", error.Message);
    }

    [Fact]
    public async Task APoorSignalIsUnreliableAndGivesNeitherMetersNorBlinks()
    {
        byte[] blink = Of(
            Enumerable
                .Range(0, 512)
                .Select(i => new Mindwire.Formats.ThinkGear.ThinkGearPacket
                {
                    Raw = (short)(i is > 100 and < 180 ? 600 : 0),
                })
        );
        await _rig.PlayAsync(
            [.. Summary(0, 80), .. blink, .. Summary(26, 80), .. blink, .. Summary(200, 0), .. blink],
            3 * 512
        );
        Assert.Collection(
            _rig.Readings.OfType<ContactQuality>(),
            good => Assert.Equal((1, null), (good.Value, good.Problem)),
            noisy => Assert.Contains("noisy (poor signal 26)", noisy.Problem),
            off => Assert.Contains("no contact", off.Problem)
        );
        Assert.IsType<ContactQuality>(_rig.Readings.First(reading => reading is not LinkChange));
        Assert.Equal(
            [0.8, null, null],
            _rig.Readings.OfType<Meter>().Where(meter => meter.Name == "attention").Select(meter => meter.Value)
        );
        Assert.Single(_rig.Readings.OfType<Detection>());
        Assert.InRange(Assert.Single(_rig.Blocks.SelectMany(block => block.Markers)).Sample, 150, 220);
    }

    [Fact]
    public async Task SignsAndByteOrdersAreRight()
    {
        await _rig.PlayAsync(
            [
                .. Hex("AA AA 1A 83 18 00 80 00"),
                .. new byte[21],
                .. Hex("E4  AA AA 04 80 02 FF F6 88  AA AA 04 80 02 80 00 FD"),
            ],
            2
        );
        Assert.Equal([-10, -32768], _rig.Raw);
        Assert.Equal(32768, _rig.Readings.OfType<BandPowers>().Single().Values[0]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task ASilentOrUnpluggedPortIsReportedAndGoesOnAfterAGap(bool unplug)
    {
        await _rig.PlayAsync(Ramp(0, 100), 100);
        if (unplug)
            _rig.Cable.Unplug();
        await _rig.ReadUntilAsync(() =>
            _rig
                .Readings.OfType<LinkChange>()
                .Any(change => change.Message.Contains(unplug ? "no port" : "Connecting again"))
        );
        if (unplug)
            _rig.Cable.Plug();
        await _rig.RepeatAsync(Ramp(100, 8), _rig.ReadUntilAsync(() => _rig.Raw.Count() > 100));
        Assert.True(_rig.Readings.OfType<LinkChange>().Last().IsLive);
        Assert.True(_rig.Blocks[^1].FirstSample > 100);
    }
}
