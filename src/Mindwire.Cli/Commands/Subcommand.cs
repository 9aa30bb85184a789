using System.CommandLine;
using Mindwire.Cli.Output;

namespace Mindwire.Cli.Commands;

/// <summary>One command of <c>mindwire</c>. It reports failure by throwing.</summary>
internal abstract class Subcommand(string name, string description, string example) : Command(name, description)
{
    /// <summary>A whole command line, shown under the help.</summary>
    public string Example => example;

    public abstract Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop);
}
