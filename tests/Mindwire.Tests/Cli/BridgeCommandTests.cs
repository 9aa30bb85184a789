using System.Diagnostics;
using System.Net;
using Mindwire.Devices.Connector;
using Mindwire.Tests.Devices.Connector;

namespace Mindwire.Tests.Cli;

public sealed class BridgeCommandTests
{
    [Fact]
    public async Task It_passes_a_live_source_on_reports_its_loss_and_ends_cleanly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Signals are Unix's.");
        using var connector = new ConnectorEmulator();
        using Process process = CliProcess.Start(["bridge", "--source", connector.Address, "--port", "0"]);
        try
        {
            using TextSocket headset = await connector.AcceptAsync();
            headset.Send("{\"poorSignalLevel\":0}\r" + TextSocket.Raw(0));
            string line = (await process.StandardOutput.ReadLineAsync())!;
            Assert.StartsWith("Listening on 127.0.0.1:", line);

            using TextSocket program = TextSocket.To(IPEndPoint.Parse(line.Split(' ')[^1]));
            program.Send(TextSocket.RawJson + TextSocket.Authorisation);
            await program.ReadThroughAsync(TextSocket.Authorised);
            headset.Send(TextSocket.Raw(-7) + "{\"blinkStrength\":55}\r");
            Assert.Contains(TextSocket.Raw(-7), await program.ReadThroughAsync("{\"blinkStrength\":55}\r"));
            Assert.EndsWith("\"scanning\"}\r", await program.ReadThroughAsync("\"scanning\"}\r"));
        }
        finally
        {
            process.Signal("TERM");
        }

        Assert.Equal(0, await process.ExitCodeAsync());
        Assert.Contains("has stopped sending samples", await process.StandardError.ReadToEndAsync());
    }

    [Fact]
    public void A_busy_port_gets_the_remedy()
    {
        using var other = new ConnectorBridge(0);
        CliRun
            .Of("bridge --source sim:imagery --port", Words.Number(other.Address.Port))
            .Failed(1, "in use", "ThinkGear Connector", "--port");
    }

    [Fact]
    public void A_port_out_of_range_is_wrong_usage() =>
        CliRun.Of("bridge --source sim:imagery --port 65536").Failed(2, "0 to 65535");
}
