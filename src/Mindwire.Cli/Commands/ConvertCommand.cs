using System.CommandLine;
using Mindwire.Cli.Options;
using Mindwire.Cli.Output;
using Mindwire.Signals;

namespace Mindwire.Cli.Commands;

internal sealed class ConvertCommand : Subcommand
{
    private readonly ExportArguments _export;

    public ConvertCommand()
        : base("convert", "Write a recording as EDF+, BDF+ or CSV.", "mindwire convert export.csv session.bdf") =>
        _export = new ExportArguments(this);

    public override Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        using RecordingReader reader = _export.Open(args);
        _export.Write(reader, args, terminal, stop);
        return Task.CompletedTask;
    }
}
