using System.Globalization;
using Mindwire.Formats;
using Mindwire.Formats.ThinkGear;
using Mindwire.Signals;
using static Mindwire.Tests.Support.ThinkGearBytes;

namespace Mindwire.Tests.Formats.ThinkGear;

public sealed class ThinkGearCaptureTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("clean.bin", 89_952, 175)]
    [InlineData("on-and-off-head.bin", 135_717, 265)]
    [InlineData("short/streamLog.txt", 16_896, 33)]
    [InlineData("mobile2/streamLog.txt", 30_802, 60)]
    public void RealCapturesHaveTheirKnownCounts(string name, int samples, int summaries)
    {
        using var file = new InputFile(Repo.Data($"thinkgear/{name}"), new());
        List<ThinkGearPacket> packets = Parse([
            .. new CaptureFile(file).ReadAll().SelectMany(piece => piece.ToArray()),
        ]);
        Assert.Equal(summaries, packets.Count(packet => packet.Bands.HasValue));
        float[] eeg = RecordingFile.Read(file.Path).GetChannel("Fp1");
        Assert.Equal(samples, eeg.Length);
        Assert.Equal(
            packets.Where(packet => packet.Raw.HasValue).Select(packet => (int)packet.Raw!),
            eeg.Select(Counts)
        );
    }

    [Fact]
    public void EveryValueEqualsTheVendorsOwnDecoding()
    {
        using var file = new InputFile(Repo.Data("thinkgear/short/streamLog.txt"), new());
        IEnumerable<string> ours = Parse([.. new CaptureFile(file).ReadAll().SelectMany(piece => piece.ToArray())])
            .SelectMany<ThinkGearPacket, string>(p =>
                p.Bands is { } bands
                    ?
                    [
                        $"[02] {p.PoorSignal}",
                        $"[83] {string.Join(' ', Enumerable.Range(0, 8).Select(b => (int)bands[b]))}",
                        $"[04] {p.Attention?.Value}",
                        $"[05] {p.Meditation?.Value}",
                    ]
                    : [string.Create(CultureInfo.InvariantCulture, $"[80] {p.Raw}")]
            );
        IEnumerable<string> theirs = File.ReadLines(Repo.Data("thinkgear/short/dataLog.txt"))
            .Select(line => line.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length > 0)
            .Select(words =>
                string.Join(' ', words[1] == "[83]" ? words[1..].Where(word => !word.Contains('x')) : words[1..3])
            );
        Assert.Equal(theirs, ours);
    }

    [Fact]
    public void FindsTheBlinksThatAPlotShows()
    {
        double[] seen = [41.2, 46.3, 50.15, 57];
        double[] found =
        [
            .. RecordingFile
                .Read(Repo.Data("thinkgear/on-and-off-head.bin"))
                .Info.Markers.Where(marker => marker.Label == "blink")
                .Select(marker => marker.Sample / 512.0)
                .Where(time => time is > 30 and < 60),
        ];
        Assert.Equal(seen, found, (a, b) => Math.Abs(a - b) < 0.15);
    }

    [Fact]
    public void TheVendorsDataLogPointsToTheStreamLog() =>
        Assert.Contains(
            "streamLog.txt",
            Assert
                .Throws<MindwireException>(() => RecordingFile.Open(Repo.Data("thinkgear/mobile2/dataLog.txt")))
                .Message
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ReadsFromAnyPlaceAndMarksDamage(bool asHex)
    {
        string path = Write(
            [
                .. Ramp(0, 100)[3..],
                .. Summary(),
                .. Ramp(100, 9000),
                .. Hex("AA AA C8"),
                .. new byte[140_000],
                .. Ramp(9100, 9000),
            ],
            asHex
        );
        using RecordingReader reader = RecordingFile.Open(path);
        Assert.Equal(18_099, reader.Info.SampleCount);
        Assert.Equal(9099, Assert.Single(reader.Info.Markers, marker => marker.Label == "BAD_packet").Sample);
        Assert.Contains(reader.Info.Warnings, warning => warning.Contains("1 damaged packet"));
        var frames = new float[12 * 500];
        foreach (int first in (int[])[17_000, 8000, 9099, 8900, 99])
        {
            reader.Read(first, frames);
            Assert.Equal(Enumerable.Range(first + 1, 500), frames.Chunk(12).Select(frame => Counts(frame[0])));
            Assert.Equal([0, 60, 60, 8, 7, 6, 5, 4, 3, 2, 1], frames[1..12]);
        }
    }

    [Fact]
    public void AModuleWithoutRawSamplesGivesAFrameASecond()
    {
        Recording recording = RecordingFile.Read(Write([.. Summary(0, 10), .. Summary(0, 20)], asHex: false));
        Assert.Equal((1, 11), (recording.Info.Layout.SampleRate, recording.Info.Layout.Channels.Count));
        Assert.Equal([10, 20], recording.GetChannel("Attention"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DamagedFilesGiveARecordingOrAnError(bool asHex) =>
        Mutations.GiveARecordingOrAnError(Write([.. Ramp(0, 20), .. Summary(), .. Ramp(160, 20)], asHex), rounds: 300);

    private string Write(byte[] bytes, bool asHex)
    {
        string path = _folder.File("capture.dat");
        if (asHex)
        {
            File.WriteAllLines(
                path,
                bytes
                    .Chunk(8)
                    .Select(line => $"1653940981.756:  {BitConverter.ToString(line).Replace('-', ' ')} # AA 04")
            );
        }
        else
        {
            File.WriteAllBytes(path, bytes);
        }

        return path;
    }
}
