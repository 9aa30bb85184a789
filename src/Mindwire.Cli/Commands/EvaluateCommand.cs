using System.CommandLine;
using Mindwire.Cli.Options;
using Mindwire.Cli.Output;
using Mindwire.Evaluation;
using Mindwire.Pipelines;

namespace Mindwire.Cli.Commands;

internal sealed class EvaluateCommand : Subcommand
{
    private readonly TrialArguments _trials;
    private readonly Option<string[]> _pipelines;
    private readonly Option<Split?> _split;
    private readonly Option<int?> _folds;
    private readonly Option<bool> _shuffle;
    private readonly Option<int?> _seed;
    private readonly Option<bool> _json;

    public EvaluateCommand()
        : base(
            "evaluate",
            "Score pipelines on held-out trials.",
            "mindwire evaluate S001 S002 --classes T1=left,T2=right --window 0:3 --band 8:32 --pipeline csp+lda --pipeline tangent+logistic")
    {
        _trials = new TrialArguments(this);
        _pipelines = this.With(new Option<string[]>("--pipeline")
        {
            Description = "Stages joined by +, such as csp+lda. Repeat it to compare pipelines on the same folds. Default: auto.",
            HelpName = "SPEC",
        });
        _split = this.Choice<Split>("--split", "What is held out. Default: files where every class is in several, else trials.");
        _folds = this.Whole("--folds", "N", "Number of folds. Default: 5 for trials, else one for each file or subject.", 2);
        _shuffle = this.Flag("--shuffle-labels", "Shuffle the classes first, as a check: the scores should fall to chance.");
        _seed = this.Seed();
        _json = this.Json();
    }

    public override Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        Pipeline[] pipelines = args.GetValue(_pipelines) is [_, ..] texts ? Array.ConvertAll(texts, Pipeline.Parse) : [Pipeline.Auto];
        var options = new EvaluationOptions
        {
            Split = args.GetValue(_split),
            Folds = args.GetValue(_folds),
            ShuffleLabels = args.GetValue(_shuffle),
            Seed = args.GetValue(_seed) ?? 0,
        };
        EvaluationResult result = terminal.WithProgress("Evaluating", progress =>
            Evaluator.Evaluate(_trials.Subjects(args), _trials.Options(args), pipelines, options with { Progress = progress }, stop));

        terminal.Warn(result.Warnings);
        if (args.GetValue(_json))
            terminal.Document(EvaluationOutput.ToJson(result));
        else
            EvaluationOutput.Print(result, terminal);
        return Task.CompletedTask;
    }
}
