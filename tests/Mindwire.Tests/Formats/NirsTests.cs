using System.Numerics;
using System.Text.Json;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Formats;

public sealed class NirsTests(HdfFiles files) : IClassFixture<HdfFiles>
{
    [Theory]
    [InlineData("Simple_Probe.snirf")]
    [InlineData("neuro_run01.snirf")]
    [InlineData("tapping.nirs")]
    public void RealFilesEqualWhatH5pyAndSciPyRead(string name)
    {
        string path = Repo.Data("nirs/" + name);
        JsonElement theirs = JsonElement.Parse(Tool.Python("nirs.py", path));
        Recording ours = RecordingFile.Read(path);
        Channel[] light = [.. ours.Info.Layout.Channels.Where(channel => channel.Kind == ChannelKind.Nirs)];

        Assert.Equal(theirs.Floats("values"), ours.Frames.ToArray());
        Assert.Equal(theirs.GetProperty("rate").GetDouble(), ours.Info.Layout.SampleRate, 1e-9);
        Assert.Equal(theirs.GetProperty("names").Deserialize<string[]>(), light.Select(channel => channel.Name));
        Near.Equal(
            theirs.Doubles("distances"),
            light.Select(channel => channel.Optics!.Distance!.Value).ToArray(),
            1e-4
        );
        Assert.Equal(
            theirs
                .GetProperty("markers")
                .EnumerateArray()
                .Select(m => new Marker(m[0].GetInt64(), m[1].GetString()!, m[2].GetInt64())),
            ours.Info.Markers
        );
        Assert.Empty(ours.Info.Warnings);
    }

    [Theory]
    [InlineData("Simple_Probe.snirf")]
    [InlineData("neuro_run01.snirf")]
    public void RealSnirfEqualsWhatMneReads(string name)
    {
        string path = Repo.Data("nirs/" + name);
        Peer mne = Peer.Mne(path);
        Recording ours = RecordingFile.Read(path);
        double rate = ours.Info.Layout.SampleRate;

        // MNE rounds the step to 0.1 ms, which makes 20.040 Hz of neuro_run01's 20.033 Hz.
        Assert.Equal(1 / mne.Rate, 1 / rate, 0.5e-4);
        Assert.Equal(mne.Names, ours.Info.Layout.Channels.SkipLast(1).Select(channel => channel.Name));
        (mne with { Rate = rate }).AssertValues(ours);

        // SNIRF counts onsets from the origin of its time vector, and these vectors start one step after it. MNE takes
        // the first sample for the origin, so its markers are one sample late and its start is one step early.
        // Older versions also give every marker 1 s, whatever the file says, so lengths are checked against h5py alone.
        Assert.Equal(mne.Markers.Select(m => m.Label), ours.Info.Markers.Select(m => m.Label));
        Near.Equal(
            [.. mne.Markers.Select(m => m.Sample / mne.Rate)],
            ours.Info.Markers.Select(m => (m.Sample + 1) / rate).ToArray(),
            0.51 / rate
        );
        Assert.Equal(1 / rate, (ours.Info.StartTime - mne.Start)!.Value.TotalSeconds, 1e-3);
    }

    [Theory]
    [InlineData("plain.snirf", null)]
    [InlineData("packed.snirf", null)]
    [InlineData("latest.snirf", null)]
    [InlineData("big-endian.snirf", null)]
    [InlineData("growable.snirf", null)]
    [InlineData("endless.snirf", null)]
    [InlineData("lists.snirf", null)]
    [InlineData("arrays.snirf", null)]
    [InlineData("listed-text.snirf", null)]
    [InlineData("step.snirf", null)]
    [InlineData("flat.snirf", null)]
    [InlineData("transposed.snirf", null)]
    [InlineData("offset.snirf", null)]
    [InlineData("zoned.snirf", null)]
    [InlineData("blocks.snirf", "Left out: data2")]
    [InlineData("fast-aux.snirf", "aux2 was not sampled")]
    [InlineData("late.snirf", "1 marker of stim2")]
    [InlineData("uneven.snirf", "not evenly spaced")]
    [InlineData("unitless.snirf", "centimetres")]
    [InlineData("v5.nirs", null)]
    [InlineData("v73.nirs", "rejected in Homer: 1 marker")]
    public void EveryWayOfStoringGivesTheSameRecording(string name, string? warning)
    {
        bool snirf = Path.GetExtension(name) == ".snirf";
        Recording ours = RecordingFile.Read(files[name]);
        IReadOnlyList<Channel> channels = ours.Info.Layout.Channels;

        Assert.Equal(10, ours.Info.Layout.SampleRate);
        Assert.Equal(
            ["S1_D1 760", "S1_D2 760", "S1_D1 850", "S1_D2 850", "aux1"],
            channels.Select(channel => channel.Name)
        );
        Assert.Equal(
            ("a.u.", ChannelKind.Nirs, ChannelKind.Auxiliary),
            (channels[3].Unit, channels[3].Kind, channels[4].Kind)
        );
        Assert.Equal(
            new Optics(1, 2, 850) { SourcePosition = new Vector3(10, 0, 0), DetectorPosition = new Vector3(10, 40, 0) },
            channels[3].Optics
        );
        Assert.Equal(
            Enumerable
                .Range(0, 40)
                .Select(s => 4 * s)
                .SelectMany(x => new float[] { x + 1, x + 2, x + 3, x + 4, -x - 1 }),
            ours.Frames.ToArray()
        );
        Assert.Equal([new Marker(10, "tap", snirf ? 5 : 0)], ours.Info.Markers);
        Assert.Equal(snirf ? new DateTime(2021, 3, 4, 5, 6, 9) : null, ours.Info.StartTime);
        if (warning is null)
            Assert.Empty(ours.Info.Warnings);
        else
            Assert.Contains(warning, Assert.Single(ours.Info.Warnings));
    }

    [Fact]
    public void ConcentrationsComeInMicromolar()
    {
        Recording ours = RecordingFile.Read(files["haemoglobin.snirf"]);

        Assert.Equal(
            [("S1_D1 hbo", "uM"), ("S1_D2 hbo", "uM"), ("S1_D1 hbr", "uM"), ("S1_D2 hbr", "mM*mm")],
            ours.Info.Layout.Channels.Take(4).Select(channel => (channel.Name, channel.Unit))
        );
        Assert.Equal([1e6f, 2e3f, 3, 4], ours.Frames[..4].ToArray());
        Assert.Null(ours.Info.Layout.Channels[0].Optics!.Wavelength);
    }

    [Theory]
    [InlineData("plain.snirf")]
    [InlineData("packed.snirf")]
    [InlineData("latest.snirf")]
    [InlineData("v5.nirs")]
    [InlineData("v73.nirs")]
    public void DamagedFilesGiveARecordingOrAnError(string name) =>
        Mutations.GiveARecordingOrAnError(files[name], rounds: 400);
}
