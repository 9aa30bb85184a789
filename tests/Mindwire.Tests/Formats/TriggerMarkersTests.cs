using Mindwire.Formats.Binary;
using Mindwire.Signals;

namespace Mindwire.Tests.Formats;

public sealed class TriggerMarkersTests
{
    [Fact]
    public void Steps_to_a_code_are_markers_whatever_the_masked_bits_and_lost_samples_do()
    {
        float[] codes =
        [
            7,
            7,
            0,
            5,
            5 + 0x10000,
            5 - 0x800000,
            float.NaN,
            5,
            9,
            2,
            0x20000,
            .. Enumerable.Repeat(3f, 40_000),
            4,
        ];
        var info = new RecordingInfo(new SignalLayout(100, [new("Cz"), new("Status")]), codes.Length);
        using RecordingReader reader = new Recording(
            info,
            codes.SelectMany(code => new[] { 1, code }).ToArray()
        ).OpenReader();

        Assert.Equal(
            [new(3, "5"), new(8, "9"), new(9, "2"), new(11, "3"), new(40_011, "4")],
            TriggerMarkers.Find(reader, 1, TriggerMarkers.BioSemiMask, [])
        );
    }
}
