using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using Mindwire.Cli.Options;
using Mindwire.Cli.Output;
using Mindwire.Studio;

namespace Mindwire.Cli.Commands;

internal sealed class StudioCommand : Subcommand
{
    private readonly Option<int?> _port;
    private readonly Option<string?> _data;
    private readonly Option<bool> _noBrowser;
    private readonly SourceArguments _source;

    public StudioCommand()
        : base("studio", "Connect, record, train and play in the browser.", "mindwire studio --source sim:imagery")
    {
        _port = this.Whole("--port", "N", "The port on 127.0.0.1. Default: any free one.", 0);
        _data = this.Text(
            "--data",
            "DIR",
            "Where participants, recordings and models go. Default: Mindwire in your home folder."
        );
        _noBrowser = this.Flag("--no-browser", "Only print the address.");
        _source = new SourceArguments(this, isRequired: false);
    }

    public override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        var options = new StudioOptions
        {
            Port = args.GetValue(_port) ?? 0,
            Source = _source.Address(args),
            Sources = _source.Options(args),
        };
        options = options with { DataFolder = args.GetValue(_data) ?? options.DataFolder };
        await using StudioServer studio = await StudioServer.StartAsync(options, stop);
        terminal.Line(studio.Address.AbsoluteUri);
        terminal.Note(
            $"The studio is at that address, and keeps its data in {Path.GetFullPath(options.DataFolder)}. "
                + "Ctrl+C ends it."
        );
        if (!args.GetValue(_noBrowser))
            Browse(studio.Address, terminal);
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static void Browse(Uri address, Terminal terminal)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Note("No browser could be started. Open the address in one.");
        }
    }
}
