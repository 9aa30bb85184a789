using System.CommandLine;
using System.CommandLine.Parsing;

namespace Mindwire.Cli;

/// <summary>Says what is wrong with a command line that does not parse.</summary>
internal static class UsageProblems
{
    private const int SharedLetters = 6;

    public static string Explain(ParseResult parsed, Command root)
    {
        Command command = parsed.CommandResult.Command;
        if (command == root)
        {
            string problem = parsed.UnmatchedTokens is [string name, ..]
                ? $"There is no command '{name}'."
                : "Name a command.";
            return $"{problem} The commands are {Words.List(root.Subcommands.Select(known => known.Name))}.";
        }

        if (parsed.UnmatchedTokens is [string word, ..])
            return word.StartsWith('-') ? UnknownOption(command, word) : Surplus(command, word);
        return
            parsed.Errors[0].SymbolResult is ArgumentResult { Tokens: [], Parent: CommandResult, Argument: var lacking }
            ? $"{command.Name} lacks its argument {lacking.Name}: {lacking.Description}"
            : parsed.Errors[0].Message;
    }

    public static string UnknownOption(Command command, string word)
    {
        string[] known = [.. command.Options.Select(option => option.Name)];
        string[] near = Array.FindAll(known, name => name.AsSpan().CommonPrefixLength(word) >= SharedLetters);
        if (word == "--json" && command is Commands.ControlCommand)
            near = ["--output json"];
        string advice = near.Length > 0 ? $"Did you mean {string.Join(" or ", near)}?" : $"It has {Words.List(known)}.";
        return $"{command.Name} has no option {word}. {advice}";
    }

    private static string Surplus(Command command, string word)
    {
        bool takesSource = command.Options.Any(option => option.Name == "--source");
        string advice = takesSource && File.Exists(word) ? $" To play that file, use --source replay:{word}." : "";
        return $"{command.Name} takes no further argument, but got '{word}'.{advice}";
    }
}
