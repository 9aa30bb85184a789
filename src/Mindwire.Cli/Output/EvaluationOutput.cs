using Mindwire.Evaluation;
using Mindwire.Trials;

namespace Mindwire.Cli.Output;

/// <summary>An evaluation as tables.</summary>
internal static class EvaluationOutput
{
    public static void Print(EvaluationResult evaluation, Terminal terminal)
    {
        IReadOnlyList<SubjectResult> subjects = evaluation.Results[0].Subjects;
        terminal.Line(Summary(evaluation));
        terminal.Line(
            evaluation.NirsRecipe is { } nirs
                ? $"EEG: {Describe(evaluation.Recipe)} NIRS: {Describe(nirs)}"
                : Describe(evaluation.Recipe)
        );
        if (subjects.Count > 1)
        {
            foreach (PipelineResult result in evaluation.Results)
            {
                terminal.Line();
                terminal.Table(
                    [result.Pipeline, "trials", "accuracy (95 %)", "chance", "AUC (95 %)", "above chance"],
                    result.Subjects.Select(Row)
                );
            }
        }

        terminal.Line();
        terminal.Table(
            ["pipeline", "score", "held out", "95 % interval", "chance"],
            evaluation.Results.SelectMany(result =>
                Named(result)
                    .Select(
                        (entry, i) =>
                            new[]
                            {
                                i == 0 ? result.Pipeline : "",
                                entry.Title,
                                Fixed(entry.Score.Value),
                                $"{Fixed(entry.Score.Low)} to {Fixed(entry.Score.High)}",
                                Fixed(entry.Score.Chance),
                            }
                    )
            )
        );
        terminal.Line();
        foreach (PipelineResult result in evaluation.Results)
        {
            terminal.Line(result.Verdict);
            if (result.Picked is { } picked)
                terminal.Line($"  It picked {picked}.");
            if (result.ChosenFeatures is [_, ..] chosen)
            {
                terminal.Line(
                    $"  Chosen most often, with the share of folds: {Words.List(chosen.Select(feature => $"{feature.Name} ({Words.Number(Math.Round(feature.Share, 2))})"), 12)}."
                );
            }
        }

        if (evaluation.EyeCheck is { } eyes)
            terminal.Line($"Eye check: the slow potentials of {eyes.Channels} alone give AUC {eyes.Auc}.");
    }

    /// <summary>Each pipeline's scores by class, its confusion matrix and its times.</summary>
    public static void PrintDetails(EvaluationResult evaluation, Terminal terminal)
    {
        foreach (PipelineResult result in evaluation.Results)
        {
            terminal.Line();
            terminal.Table(
                [
                    result.Pipeline,
                    "precision",
                    "recall",
                    "F1",
                    "specificity",
                    "NPV",
                    "support",
                    .. evaluation.Classes.Select(name => $"as {name}"),
                ],
                result
                    .ClassScores.Append(result.MacroMean)
                    .Append(result.WeightedMean)
                    .Select<ClassScore, string[]>(
                        (score, row) =>
                            [
                                score.Name,
                                Fixed(score.Precision),
                                Fixed(score.Recall),
                                Fixed(score.F1),
                                Fixed(score.Specificity),
                                Fixed(score.NegativePredictiveValue),
                                Words.Number(score.Support),
                                .. evaluation.Classes.Select(
                                    (_, column) =>
                                        row < result.Confusion.Count ? Words.Number(result.Confusion[row][column]) : ""
                                ),
                            ]
                    )
            );
            terminal.Line(
                $"Fitting took {Fixed(result.FitSeconds)} s a fold, and predicting {Fixed(1000 * result.PredictSeconds)} ms a window."
            );
        }
    }

    public static void Print(IEnumerable<(PipelineResult Result, SelfPacedScore Score)> selfPaced, Terminal terminal)
    {
        terminal.Line();
        terminal.Table(
            ["self-paced", "cues", "hits (95 %)", "chance", "wrong", "delay", "false a minute", "rest"],
            selfPaced.Select(entry =>
                new[]
                {
                    entry.Result.Pipeline,
                    Words.Number(entry.Score.Cues),
                    WithInterval(entry.Score.HitRate),
                    Fixed(entry.Score.HitRate.Chance),
                    Fixed((double)entry.Score.Wrong / entry.Score.Cues),
                    entry.Score.Delay is { } delay ? $"{Words.Number(Math.Round(delay, 1))} s" : "-",
                    entry.Score.FalsePerMinute is { } rate ? Words.Number(Math.Round(rate, 1)) : "-",
                    $"{Words.Number(Math.Round(entry.Score.RestMinutes, 1))} min",
                }
            )
        );
    }

    /// <summary>The subjects, trials and split in a sentence.</summary>
    public static string Summary(EvaluationResult evaluation)
    {
        IReadOnlyList<SubjectResult> subjects = evaluation.Results[0].Subjects;
        return $"{Words.Count(subjects.Count, evaluation.IsSimulated ? "simulated subject" : "subject")}, "
            + $"{Words.Count(subjects.Sum(subject => subject.TrialCount), "trial")} of {Words.List(evaluation.Classes)}; "
            + $"{Words.List(subjects.Select(subject => Describe(subject.Split)).Distinct())}.";
    }

    /// <summary>The channels, rate, band and window in a sentence.</summary>
    public static string Describe(Recipe recipe)
    {
        if (recipe.TakesRows)
            return $"{Words.Count(recipe.Layout.Channels.Count, "feature")} in each row.";
        string window = recipe.Window is { } stretch ? $"window {stretch}" : "whole trials";
        string slide = recipe.Slide is { } step
            ? $" in pieces of {Words.Number(step.Length)} s every {Words.Number(step.Step)} s"
            : "";
        return $"{Words.Count(recipe.Layout.Channels.Count, "channel")} at {Words.Number(recipe.Layout.SampleRate)} Hz, "
            + $"{(recipe.Preprocessing.Band is { } band ? $"band {band}" : "no band filter")}, {window}{slide}.";
    }

    public static string Fixed(double value) => FormattableString.Invariant($"{value:0.000}");

    public static string Describe(Split split) =>
        split switch
        {
            Split.Files => "whole files held out",
            Split.Subjects => "whole subjects held out",
            Split.TestSet => "a separate test set",
            _ => "whole trials held out in shuffled folds",
        };

    private static (string Title, Score Score)[] Named(PipelineResult result) =>
        [
            ("accuracy", result.Accuracy),
            ("balanced accuracy", result.BalancedAccuracy),
            ("AUC", result.Auc),
            ("kappa", result.Kappa),
        ];

    private static string[] Row(SubjectResult subject) =>
        [
            subject.Name,
            Words.Number(subject.TrialCount),
            WithInterval(subject.Accuracy),
            Fixed(subject.Accuracy.Chance),
            subject.Auc is { } auc ? WithInterval(auc) : "-",
            subject.Auc is null ? "-"
            : subject.BeatsChance ? "yes"
            : "no",
        ];

    public static string WithInterval(Score score) =>
        FormattableString.Invariant($"{score.Value:0.000} ({score.Low:0.00}-{score.High:0.00})");
}
