using System.Globalization;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Formats;

public sealed class WriterTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("edf", 2e-5)]
    [InlineData("bdf", 3e-7)]
    public void MNE_and_BioSig_read_back_the_values_markers_and_start(string extension, double share)
    {
        Recording original = Make.Run(1)
            .With(info =>
                info with
                {
                    StartTime = new DateTime(2024, 2, 29, 23, 59, 58),
                    Markers = [new(0, "first"), .. info.Markers, new(2499, "höger")],
                }
            );
        string path = _folder.File($"out.{extension}");
        Assert.Empty(RecordingFile.Write(path, original));
        foreach (
            (Peer peer, double digits) in new[] { (Peer.Mne(path), share), (Peer.BioSig(path), Math.Max(share, 1e-5)) }
        )
        {
            peer.AssertValues(original, digits);
            Assert.Equal(original.Info.Layout.Channels.Select(channel => channel.Name), peer.Names);
            Assert.Equal(original.Info.Markers, peer.Markers);
            // BioSig keeps time in days, to 20 microseconds.
            Assert.Equal(original.Info.StartTime!.Value, peer.Start!.Value, TimeSpan.FromMilliseconds(1));
        }
    }

    [Theory]
    [InlineData("edf")]
    [InlineData("bdf")]
    [InlineData("csv")]
    public void Any_recording_reads_back_as_it_was_written(string extension)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            CultureInfo.CurrentCulture = new CultureInfo(seed % 2 == 0 ? "de-DE" : "bg-BG");
            Recording original = Random(new Random(seed));
            RecordingFile.Write(_folder.File($"out.{extension}"), original);
            Recording copy = RecordingFile.Read(_folder.File($"out.{extension}"));
            (RecordingInfo before, RecordingInfo after) = (original.Info, copy.Info);

            Assert.Equal(before.SampleCount, after.SampleCount);
            Assert.Equal(before.Layout.SampleRate, after.Layout.SampleRate, 1e-6 * before.Layout.SampleRate);
            Assert.Equal(
                before.Layout.Channels.Select(c => (c.Name, c.Kind)),
                after.Layout.Channels.Select(c => (c.Name, c.Kind))
            );
            Assert.Equal(
                before.Markers.Select(m => extension == "csv" ? m with { Length = 0 } : m),
                after.Markers.Where(m => m.Label != "BAD_ACQ_SKIP")
            );
            if (extension != "csv")
            {
                Assert.Equal(before.Segments, after.Segments);
                Assert.Equal((before.StartTime, true), (after.StartTime, after.IsSimulated));
            }

            for (int c = 0; c < before.Layout.Channels.Count; c++)
            {
                float[] expected = original.GetChannel(c),
                    actual = copy.GetChannel(c);
                Assert.Equal(expected.Select(float.IsNaN), actual.Select(float.IsNaN));
                double share =
                    extension == "csv" || before.Layout.Channels[c].Kind == ChannelKind.Trigger ? 0
                    : extension == "edf" ? 2e-5
                    : 3e-7;
                Near.Equal(
                    [.. expected.Where(float.IsFinite)],
                    [.. actual.Where(float.IsFinite)],
                    share * expected.Where(float.IsFinite).Max(Math.Abs)
                );
            }
        }
    }

    [Fact]
    public void A_status_channel_that_had_to_be_scaled_reads_back()
    {
        float[] codes = [0, 9_000_000, 9_000_001, 0];
        var info = new RecordingInfo(new SignalLayout(4, [new("Status", "", ChannelKind.Trigger)]), codes.Length);
        RecordingFile.Write(_folder.File("out.bdf"), new Recording(info, codes));
        Assert.Equal(codes, RecordingFile.Read(_folder.File("out.bdf")).GetChannel(0));
    }

    [Fact]
    public void A_name_that_the_header_cannot_hold_is_cut_between_letters_with_a_warning()
    {
        var info = new RecordingInfo(new SignalLayout(4, [new("Левыйзатылочный")]), 4);
        IReadOnlyList<string> warnings = RecordingFile.Write(
            _folder.File("out.edf"),
            new Recording(info, new float[4])
        );
        Assert.Equal("Левыйзатыл", RecordingFile.Read(_folder.File("out.edf")).Info.Layout.Channels[0].Name);
        Assert.Contains(warnings, warning => warning.Contains("cut to Левыйзатыл."));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    public void A_slow_recording_reads_back_from_CSV(double rate)
    {
        var info = new RecordingInfo(new SignalLayout(rate, [new("Cz")]), 4);
        RecordingFile.Write(_folder.File("out.csv"), new Recording(info, new float[4]));
        Assert.Equal(rate, RecordingFile.Read(_folder.File("out.csv")).Info.Layout.SampleRate);
    }

    [Fact]
    public void A_formula_stays_text_and_a_negative_number_stays_a_number()
    {
        var info = new RecordingInfo(new SignalLayout(10, [new("=cmd")]), 3)
        {
            Markers = [new(0, "=1+1"), new(2, "-5")],
        };
        RecordingFile.Write(_folder.File("out.csv"), new Recording(info, new[] { -1.5f, 2, 3 }));
        Assert.Equal("time,'=cmd,marker\n0,-1.5,'=1+1\n0.1,2,\n0.2,3,-5\n", File.ReadAllText(_folder.File("out.csv")));
    }

    [Fact]
    public void Real_EEG_converts_to_EDF_without_any_change()
    {
        string original = Repo.Data("eegmmidb/S001/S001R04.edf");
        CliRun.Of("convert", original, _folder.File("copy.edf")).Succeeded();
        (Recording before, Recording after) = (
            RecordingFile.Read(original),
            RecordingFile.Read(_folder.File("copy.edf"))
        );
        Assert.True(before.Frames.Span.SequenceEqual(after.Frames.Span));
        Assert.Equal(before.Info.Markers, after.Info.Markers);
    }

    [Fact]
    public void The_input_is_never_overwritten_and_no_half_file_is_left()
    {
        string path = _folder.File("in.edf"),
            old = _folder.File("old.csv");
        RecordingFile.Write(path, Make.Run(1));
        File.WriteAllText(old, "old");
        Directory.CreateSymbolicLink(_folder.File("link"), _folder.Path);
        CliRun.Of("convert", path, _folder.File("link/in.edf")).Failed(1, "never overwritten");
        CliRun.Of("convert", path, _folder.File("out.xlsx")).Failed(1, ".edf, .bdf, .csv");
        CliRun.Of("convert", path, _folder.File("absent/out.csv")).Failed(1, "no folder");
        Assert.Throws<OperationCanceledException>(() =>
            RecordingFile.Write(old, Make.Run(1).OpenReader(), null, new CancellationToken(true))
        );
        Assert.Equal("old", File.ReadAllText(old));
        Assert.Equal([path, old], Directory.GetFiles(_folder.Path).Order());
    }

    private static Recording Random(Random random)
    {
        string[] labels =
        [
            "T1",
            "=1+1",
            "-5",
            "007",
            "0",
            "a,b",
            "say \"hi\"",
            "a | b",
            "'quoted",
            "@x",
            "NaN",
            "дясно",
            "1.50",
        ];
        Channel[] channels =
        [
            new("C3"),
            new("A very long name, with a comma"),
            new("A very long name, too", Kind: ChannelKind.Eog),
            new("Running", "", ChannelKind.Trigger),
            new("time", "", ChannelKind.Auxiliary),
        ];
        double rate = random.GetItems([128, 256, 250, 7.8125, 20.0331, 2048], 1)[0],
            scale = Math.Pow(10, random.Next(-9, 11));
        int samples = random.Next(100, 900),
            gap = random.Next(10, 80);
        float Value(int sample, int c) =>
            sample >= gap && sample < gap + 5
                ? float.NaN
                : c switch
                {
                    1 when sample % 97 == 0 => float.NaN,
                    3 => random.Next(40_000),
                    4 => 0.3f,
                    _ => (float)(random.Normal() * (c == 0 ? 20 : scale)),
                };
        var info = new RecordingInfo(new SignalLayout(rate, channels), samples)
        {
            Markers =
            [
                .. random
                    .GetItems(labels, 30)
                    .Select(label => new Marker(random.Next(samples / 3) * 3, label, random.Next(3) * 7))
                    .OrderBy(m => m.Sample),
            ],
            Segments = [new(0) { Subject = "P 1" }, new(50)],
            StartTime =
                random.Next(3) == 0
                    ? null
                    : new DateTime(1970, 1, 1).AddMilliseconds(random.NextInt64(4_000_000_000_000)),
            IsSimulated = true,
        };
        return new Recording(info, Enumerable.Range(0, samples * 5).Select(i => Value(i / 5, i % 5)).ToArray());
    }
}
