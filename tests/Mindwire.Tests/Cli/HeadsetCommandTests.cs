using System.Text.Json;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Cli;

public sealed class HeadsetCommandTests : IDisposable
{
    private const string Simulated = "--source sim:mindwave --speed max";
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Raw_bytes_BDF_and_band_powers_of_one_stream_agree()
    {
        foreach (string output in (string[])["run.bin", "run.bdf", "bands.csv"])
        {
            CliRun
                .Of(
                    "record",
                    Simulated,
                    "--seconds 20",
                    output == "bands.csv" ? "--band-power" : "",
                    "-o",
                    _folder.File(output)
                )
                .Succeeded();
        }

        (Recording raw, Recording bdf) = (
            RecordingFile.Read(_folder.File("run.bin")),
            RecordingFile.Read(_folder.File("run.bdf"))
        );
        Recording bands = RecordingFile.Read(_folder.File("bands.csv"));

        Near.Equal(raw.GetChannel("Fp1")[..10_240], bdf.GetChannel("Fp1"), 0.001);
        Assert.Equal(raw.Info.Markers.Where(marker => marker.Sample < 10_240), bdf.Info.Markers);
        Assert.Equal(8, bands.Info.Layout.Channels.Count);
        Assert.Equal(
            bdf.GetChannel(bands.Info.Layout.Channels[0].Name).Where((_, i) => i % 512 == 256),
            bands.GetChannel(0)[..20]
        );
    }

    [Fact]
    public void Blinks_and_attention_are_commands_without_a_model()
    {
        JsonElement[] lines = CliRun.Of("control", Simulated, "--seconds 120 --output json").JsonLines;
        Assert.Equal(
            ["attention", "blink", "neutral"],
            lines.Select(line => line.GetProperty("command").GetString()).Distinct().Order()
        );
        CliRun.Of("control --source sim:imagery").Failed(2, "Name a model");
    }

    [Fact]
    public void No_command_fires_while_a_real_headset_reports_poor_contact()
    {
        string capture = Repo.Data("thinkgear/on-and-off-head.bin");
        CliRun run = CliRun.Of("control --source", new[] { $"thinkgear:{capture}" }, "--speed max --output json");
        Recording recording = RecordingFile.Read(capture);
        float[] poor = recording.GetChannel(1);
        double[] times =
        [
            .. run
                .JsonLines.Where(line => line.GetProperty("command").GetString() != "neutral")
                .Select(line => line.GetProperty("time").GetDouble()),
        ];
        Assert.NotEmpty(times);
        Assert.All(times, time => Assert.Contains(0, poor[Math.Max(0, (int)(time * 512) - 32)..(int)(time * 512)]));
        Assert.Contains("no contact with the skin", run.Error);
    }

    [Fact]
    public void Monitor_gives_a_line_a_second()
    {
        JsonElement[] lines = CliRun.Of("monitor", Simulated, "--seconds 10 --json").JsonLines;
        Assert.Equal(Enumerable.Range(1, 10), lines.Select(line => (int)line.GetProperty("time").GetDouble()));
        Assert.InRange(lines[^1].GetProperty("meters").GetProperty("attention").GetDouble(), 0.01, 1);
        Assert.InRange(lines[^1].GetProperty("amplitudes").GetProperty("Fp1").GetDouble(), 3, 100);
        Assert.Contains("0 lost, 0 damaged, EEG", CliRun.Of("monitor", Simulated, "--seconds 2").Succeeded().Out);
    }

    [Fact]
    public async Task Devices_lists_ports_and_says_why_Cortex_is_left_out()
    {
        // A port that is bound and not listening refuses connections, and no other program can take it meanwhile.
        using var closed = new System.Net.Sockets.Socket(
            System.Net.Sockets.SocketType.Stream,
            System.Net.Sockets.ProtocolType.Tcp
        );
        closed.Bind(new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0));
        string port = _folder.File("rfcomm0"),
            cortex = $"wss://127.0.0.1:{((System.Net.IPEndPoint)closed.LocalEndPoint!).Port}";
        using var process = CliProcess.Start(["devices", "--json", "--cortex-url", cortex], ("MINDWIRE_PORTS", port));
        JsonElement json = JsonElement.Parse(await process.StandardOutput.ReadToEndAsync());
        Assert.Equal(
            $"thinkgear:{port}",
            Assert.Single(json.GetProperty("devices").EnumerateArray()).GetProperty("source").GetString()
        );
        Assert.Contains("Emotiv headsets are not listed", json.GetProperty("warnings")[0].GetString());
    }
}
