using System.CommandLine;
using System.Globalization;
using Mindwire.Cli.Options;
using Mindwire.Cli.Output;
using Mindwire.Devices.Connector;
using Mindwire.Signals;

namespace Mindwire.Cli.Commands;

internal sealed class BridgeCommand : Subcommand
{
    private readonly SourceArguments _source;
    private readonly Option<int?> _port;

    public BridgeCommand()
        : base(
            "bridge",
            "Serve a source to programs written for the ThinkGear Connector.",
            "mindwire bridge --source thinkgear:"
        )
    {
        _source = new SourceArguments(this);
        _port = this.Value<int?>(
            "--port",
            "N",
            $"The port on this computer; 0 picks a free one. Default: {Words.Number(ConnectorBridge.DefaultPort)}.",
            "a whole number from 0 to 65535",
            text => ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort port) ? port : null
        );
    }

    public override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        // The port comes first: a running Connector holds the headset too, and this message names it.
        using var bridge = new ConnectorBridge(args.GetValue(_port) ?? ConnectorBridge.DefaultPort);
        try
        {
            await using SignalSource source = await _source.OpenAsync(args, terminal, stop);
            terminal.Line($"Listening on {bridge.Address}");
            await bridge.ServeAsync(source, terminal, stop);
            terminal.Note($"{source.Name} has ended.");
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // Ctrl+C is the ordinary way to end the bridge.
        }
    }
}
