using System.Diagnostics;
using System.Globalization;
using Mindwire.Devices.Capture;
using Mindwire.Devices.Replay;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Devices;

public sealed class RecorderTests : IDisposable
{
    private static readonly Recording Original = Make.Run(1);
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("bdf")]
    [InlineData("edf")]
    [InlineData("csv")]
    public void The_file_opens_at_any_moment_with_its_gap_and_all_but_half_a_second(string extension)
    {
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        string path = _folder.File($"run.{extension}");
        using (var recorder = new Recorder(path, new ReplaySource(Original)))
        {
            recorder.Write(new SampleBlock(0, Original.Frames[..(6 * 130)]) { Markers = [new(7, "=cue")] });
            recorder.Write(new SampleBlock(200, Original.Frames[(6 * 200)..(6 * 333)]));
            recorder.Mark(new Marker(340, "mine"));
            Assert.InRange(RecordingFile.Read(path).Info.SampleCount, 333 - 50, 333);
            recorder.Write(new SampleBlock(333, Original.Frames[(6 * 333)..(6 * 377)]));
            Assert.Equal(70, recorder.LostSamples);
        }

        Recording read = RecordingFile.Read(path);
        float[] values = read.GetChannel(3),
            expected = Original.GetChannel(3)[..377];
        Assert.Equal(
            [(7, "=cue"), (130, "BAD_ACQ_SKIP"), (340, "mine")],
            read.Info.Markers.Select(marker => (marker.Sample, marker.Label))
        );
        Assert.All(values[130..200], value => Assert.True(float.IsNaN(value)));
        Near.Equal<float, float>([.. expected[..130], .. expected[200..]], [.. values[..130], .. values[200..]], 0.002);
    }

    [Theory]
    [InlineData("bdf")]
    [InlineData("csv")]
    public async Task A_killed_process_leaves_a_file_that_opens(string extension)
    {
        string path = _folder.File($"run.{extension}");
        using Process process = CliProcess.Start(["record", "--source", "sim:imagery", "--speed", "50", "-o", path]);
        while (!process.HasExited && (!File.Exists(path) || new FileInfo(path).Length < 200_000))
            await Task.Delay(20);
        process.Kill();
        await process.ExitCodeAsync();
        Recording read = RecordingFile.Read(path);
        Assert.InRange(read.Info.SampleCount, 1000, long.MaxValue);
        Assert.Equal("rest", read.Info.Markers[0].Label);
    }

    [Theory]
    [InlineData("bdf")]
    [InlineData("csv")]
    public void A_full_disk_gets_a_message_and_leaves_a_whole_file(string extension)
    {
        // A limit on file size stands in for the disk. The runtime's double-mapped code would count against it.
        string path = _folder.File($"run.{extension}");
        string output = Tool.Run(
            "bash",
            "-c",
            "trap '' XFSZ; ulimit -f 300; DOTNET_EnableWriteXorExecute=0 dotnet \"$0\" record --source sim:imagery "
                + "--speed max -o \"$1\" 2>&1; echo \"exit $?\"",
            Path.Combine(AppContext.BaseDirectory, "Mindwire.Cli.dll"),
            path
        );
        Assert.Contains("cannot grow", output);
        Assert.EndsWith("exit 1\n", output);
        Assert.InRange(new FileInfo(path).Length, 295 * 1024, 300 * 1024);
        Assert.InRange(RecordingFile.Read(path).Info.SampleCount, 1000, long.MaxValue);
    }

    [Fact]
    public void Record_stops_on_time_says_that_it_is_simulated_and_replaces_nothing()
    {
        string path = _folder.File("run.bdf");
        CliRun.Of("record --source sim:imagery --speed max --seconds 12.5 -o", path).Succeeded();
        Recording read = RecordingFile.Read(path);
        Assert.Equal((2000, true), (read.Info.SampleCount, read.Info.IsSimulated));
        Peer.Mne(path).AssertValues(read);
        CliRun.Of("record --source sim:imagery -o", path).Failed(1, "exists", "--overwrite");
        CliRun.Of("record --source", new[] { $"replay:{path}" }, "--overwrite -o", path).Failed(1, "never overwritten");
        CliRun.Of("record --source sim:imagery -o", _folder.File("raw.bin")).Failed(1, "no raw bytes");
        CliRun.Of("record --source sim:imagery --band-power -o", _folder.File("bands.csv")).Failed(1, "no band powers");
        Assert.Equal([path], Directory.GetFiles(_folder.Path));
    }
}
