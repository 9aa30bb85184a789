using System.CommandLine;
using System.Text.Json.Nodes;
using Mindwire.Cli.Options;
using Mindwire.Cli.Output;
using Mindwire.Decoding;
using Mindwire.Evaluation;
using Mindwire.Pipelines;
using Mindwire.Reports;
using Mindwire.Trials;

namespace Mindwire.Cli.Commands;

internal sealed class EvaluateCommand : Subcommand
{
    private readonly TrialArguments _trials;
    private readonly Option<string[]> _pipelines;
    private readonly Option<Split?> _split;
    private readonly Option<int?> _folds;
    private readonly Option<string[]> _test;
    private readonly Option<string?> _testLabels;
    private readonly Option<bool> _selfPaced;
    private readonly DecoderArguments _decoder;
    private readonly Option<bool> _details;
    private readonly ReportArguments _report;
    private readonly Option<bool> _shuffle;
    private readonly Option<string?> _prior;
    private readonly Option<int?> _seed;
    private readonly Option<bool> _json;

    public EvaluateCommand()
        : base(
            "evaluate",
            "Score pipelines on held-out trials.",
            "mindwire evaluate S001 S002 --classes T1=left,T2=right --window 0:3 --band 8:32 --pipeline csp+lda --pipeline tangent+logistic"
        )
    {
        _trials = new TrialArguments(this);
        _pipelines = this.With(
            new Option<string[]>("--pipeline")
            {
                Description =
                    "Stages joined by +, such as csp+lda. Repeat it to compare pipelines on the same folds. Default: auto.",
                HelpName = "SPEC",
            }
        );
        _split = this.Choice<Split>(
            "--split",
            "What is held out. Default: files where every class is in several, else trials."
        );
        _folds = this.Whole(
            "--folds",
            "N",
            "Number of folds. Default: 5 for trials, else one for each file or subject.",
            2
        );
        _test = this.Paths(
            "--test",
            "A separate test set to score, in place of cross-validation: one folder for each subject, or files."
        );
        _testLabels = this.Text(
            "--test-labels",
            "FILE",
            "The classes of the unlabelled trials, in order. They become the test set."
        );
        _selfPaced = this.Flag("--self-paced", "Also run the live decoder over the held-out recordings, without cues.");
        _decoder = new DecoderArguments(this);
        _details = this.Flag(
            "--details",
            "Also show the scores by class, the confusion matrix, and the times to fit and predict."
        );
        _report = new ReportArguments(this);
        _shuffle = this.Flag(
            "--shuffle-labels",
            "Shuffle the classes first, as a check: the scores should fall to chance."
        );
        _prior = this.Prior();
        _seed = this.Seed();
        _json = this.Json();
    }

    public override Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        _report.Check(args);
        Pipeline[] pipelines = args.GetValue(_pipelines) is [_, ..] texts
            ? Array.ConvertAll(texts, Pipeline.Parse)
            : [Pipeline.Auto];
        var options = new EvaluationOptions
        {
            Split = args.GetValue(_split),
            Folds = args.GetValue(_folds),
            ShuffleLabels = args.GetValue(_shuffle),
            Prior = args.GetValue(_prior) is { } prior ? Model.Load(prior) : null,
            Seed = args.GetValue(_seed) ?? 0,
        };
        (IReadOnlyList<Subject> subjects, TrialOptions trials, DecoderOptions decoder) = (
            Subjects(args),
            _trials.Options(args),
            _decoder.Options(args)
        );
        EvaluationResult result = terminal.WithProgress("Evaluating", progress =>
            Evaluator.Evaluate(subjects, trials, pipelines, options with { Progress = progress }, stop)
        );
        SelfPacedScore[] selfPaced = Array.ConvertAll(args.GetValue(_selfPaced) ? pipelines : [], pipeline =>
            terminal.WithProgress("Self-paced", progress => SelfPaced.Evaluate(
                    subjects,
                    trials,
                    pipeline,
                    decoder,
                    new TrainingOptions
                    {
                        Seed = options.Seed,
                        Prior = pipeline == Pipeline.Auto ? options.Prior : null,
                        Progress = progress,
                    },
                    stop
                ))
        );
        terminal.Warn(result.Warnings);
        if (args.GetValue(_json))
            terminal.Document(ToJson(result, selfPaced, args.GetValue(_details)));
        else
            Print(result, selfPaced, args.GetValue(_details), terminal);
        _report.Write(
            args,
            result,
            new ReportOptions
            {
                Subjects = subjects,
                Evaluation = options,
                SelfPaced = selfPaced,
            },
            terminal,
            stop
        );
        return Task.CompletedTask;
    }

    /// <summary>Times are given on request only, so that the same input gives the same output.</summary>
    private static JsonObject ToJson(EvaluationResult result, SelfPacedScore[] selfPaced, bool details)
    {
        JsonObject json = EvaluationJson.Of(result);
        for (int p = 0; p < result.Results.Count; p++)
        {
            JsonNode entry = json["results"]![p]!;
            if (selfPaced.Length > 0)
                entry["selfPaced"] = EvaluationJson.Of(selfPaced[p]);
            if (details)
            {
                (entry["fitSeconds"], entry["predictSeconds"]) = (
                    result.Results[p].FitSeconds,
                    result.Results[p].PredictSeconds
                );
            }
        }

        return json;
    }

    private static void Print(EvaluationResult result, SelfPacedScore[] selfPaced, bool details, Terminal terminal)
    {
        EvaluationOutput.Print(result, terminal);
        if (details)
            EvaluationOutput.PrintDetails(result, terminal);
        if (selfPaced.Length > 0)
            EvaluationOutput.Print(result.Results.Zip(selfPaced), terminal);
    }

    private IReadOnlyList<Subject> Subjects(ParseResult args)
    {
        IReadOnlyList<Subject> subjects = _trials.Subjects(args);
        IReadOnlyList<Subject>? tests = args.GetValue(_test) is [_, ..] paths ? _trials.Subjects(args, paths) : null;
        string[]? labels = args.GetValue(_testLabels) is { } file ? TestSets.ReadLabels(file) : null;
        if (tests is null && labels is null)
            return subjects;
        if (args.GetValue(_split) is not (null or Split.TestSet) || args.GetValue(_selfPaced) && labels is not null)
        {
            throw new UsageException(
                "A test set takes the place of --split, and --self-paced needs one without --test-labels."
            );
        }

        if (tests is null || tests.Count == subjects.Count)
            return [.. subjects.Select((subject, i) => subject.WithTestSet(tests?[i], labels))];
        // Where the subjects cannot be paired, everyone's trials teach one decoder.
        var everyone = new Subject("All subjects", subjects.SelectMany(subject => subject.Runs));
        return [.. tests.Select(test => new Subject(test.Name, everyone.WithTestSet(test, labels).Runs))];
    }
}
