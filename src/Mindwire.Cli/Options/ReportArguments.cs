using System.CommandLine;
using Mindwire.Cli.Output;
using Mindwire.Evaluation;
using Mindwire.Reports;

namespace Mindwire.Cli.Options;

/// <summary>The option that writes an evaluation as a page.</summary>
internal sealed class ReportArguments(Command command)
{
    private readonly Option<string?> _path = command.Text("--report", "FILE.html", "Also write the results as one page, with figures.");

    /// <summary>Refuses a path that cannot take the report. Call it before the long work.</summary>
    public void Check(ParseResult args)
    {
        if (args.GetValue(_path) is { } path)
            Report.RequireWritable(path);
    }

    /// <summary>Writes the report, if one was asked for, and adds the command line to it.</summary>
    public void Write(ParseResult args, EvaluationResult result, ReportOptions options, Terminal terminal, CancellationToken stop)
    {
        if (args.GetValue(_path) is not { } path)
            return;
        Report.Save(path, result, options with { Command = ["mindwire", .. args.Tokens.Select(token => token.Value)] }, stop);
        terminal.Note($"Wrote the report to {path}.");
    }
}
