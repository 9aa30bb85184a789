using System.CommandLine;
using Mindwire.Evaluation;

namespace Mindwire.Cli.Options;

/// <summary>The options with which <c>evaluate</c> and <c>fuse</c> hold trials out.</summary>
internal sealed class FoldArguments(Command command)
{
    private readonly Option<Split?> _split = command.Choice<Split>(
        "--split",
        "What is held out. Default: files where every class is in several, else trials."
    );

    private readonly Option<int?> _folds = command.Whole(
        "--folds",
        "N",
        "Number of folds. Default: 5 for trials, else one for each file or subject.",
        2
    );

    private readonly Option<bool> _shuffle = command.Flag(
        "--shuffle-labels",
        "Shuffle the classes first, as a check: the scores should fall to chance."
    );

    private readonly Option<int?> _seed = command.Seed();

    public EvaluationOptions Options(ParseResult args) =>
        new()
        {
            Split = args.GetValue(_split),
            Folds = args.GetValue(_folds),
            ShuffleLabels = args.GetValue(_shuffle),
            Seed = args.GetValue(_seed) ?? 0,
        };
}
