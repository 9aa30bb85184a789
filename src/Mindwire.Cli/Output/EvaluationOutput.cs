using System.Text.Json.Nodes;
using Mindwire.Evaluation;
using Mindwire.Trials;

namespace Mindwire.Cli.Output;

/// <summary>An evaluation as tables or as JSON.</summary>
internal static class EvaluationOutput
{
    public static void Print(EvaluationResult evaluation, Terminal terminal)
    {
        IReadOnlyList<SubjectResult> subjects = evaluation.Results[0].Subjects;
        terminal.Line(
            $"{Words.Count(subjects.Count, evaluation.IsSimulated ? "simulated subject" : "subject")}, " +
            $"{Words.Count(subjects.Sum(subject => subject.TrialCount), "trial")} of {Words.List(evaluation.Classes)}; " +
            $"{Words.List(subjects.Select(subject => Describe(subject.Split)).Distinct())}.");
        terminal.Line(Describe(evaluation.Recipe));
        if (subjects.Count > 1)
        {
            foreach (PipelineResult result in evaluation.Results)
            {
                terminal.Line();
                terminal.Table([result.Pipeline, "trials", "accuracy (95 %)", "chance", "AUC (95 %)", "above chance"], result.Subjects.Select(Row));
            }
        }

        terminal.Line();
        terminal.Table(
            ["pipeline", "score", "held out", "95 % interval", "chance"],
            evaluation.Results.SelectMany(result => Named(result).Select((entry, i) => new[]
            {
                i == 0 ? result.Pipeline : "", entry.Title, Fixed(entry.Score.Value),
                $"{Fixed(entry.Score.Low)} to {Fixed(entry.Score.High)}", Fixed(entry.Score.Chance),
            })));
        terminal.Line();
        foreach (PipelineResult result in evaluation.Results)
            terminal.Line(result.Verdict);
    }

    public static JsonObject ToJson(EvaluationResult evaluation) => new()
    {
        ["classes"] = Json.Array(evaluation.Classes),
        ["simulated"] = evaluation.IsSimulated,
        ["results"] = Json.Array(evaluation.Results, ToJson),
        ["warnings"] = Json.Array(evaluation.Warnings),
    };

    /// <summary>The channels, rate, band and window in a sentence.</summary>
    public static string Describe(Recipe recipe)
    {
        if (recipe.TakesRows)
            return $"{Words.Count(recipe.Layout.Channels.Count, "feature")} in each row.";
        string window = recipe.Window is { } stretch ? $"window {stretch}" : "whole trials";
        string slide = recipe.Slide is { } step ? $" in pieces of {Words.Number(step.Length)} s every {Words.Number(step.Step)} s" : "";
        return $"{Words.Count(recipe.Layout.Channels.Count, "channel")} at {Words.Number(recipe.Layout.SampleRate)} Hz, " +
            $"{(recipe.Preprocessing.Band is { } band ? $"band {band}" : "no band filter")}, {window}{slide}.";
    }

    public static string Fixed(double value) => FormattableString.Invariant($"{value:0.000}");

    private static string Describe(Split split) => split switch
    {
        Split.Files => "whole files held out",
        Split.Subjects => "whole subjects held out",
        _ => "whole trials held out in shuffled folds",
    };

    private static (string Title, Score Score)[] Named(PipelineResult result) =>
        [("accuracy", result.Accuracy), ("balanced accuracy", result.BalancedAccuracy), ("AUC", result.Auc), ("kappa", result.Kappa)];

    private static string[] Row(SubjectResult subject) =>
    [
        subject.Name, Words.Number(subject.TrialCount), WithInterval(subject.Accuracy), Fixed(subject.Accuracy.Chance),
        subject.Auc is { } auc ? WithInterval(auc) : "-", subject.Auc is null ? "-" : subject.BeatsChance ? "yes" : "no",
    ];

    private static string WithInterval(Score score) =>
        FormattableString.Invariant($"{score.Value:0.000} ({score.Low:0.00}-{score.High:0.00})");

    private static JsonObject ToJson(PipelineResult result)
    {
        JsonObject json = WithScores(
            new JsonObject { ["pipeline"] = result.Pipeline }, result.Accuracy, result.BalancedAccuracy, result.Auc, result.Kappa);
        json["beatsChance"] = result.BeatsChance;
        json["verdict"] = result.Verdict;
        json["subjects"] = Json.Array(result.Subjects, subject => WithScores(
            new JsonObject
            {
                ["name"] = subject.Name,
                ["trials"] = subject.TrialCount,
                ["split"] = Json.Name(subject.Split),
                ["beatsChance"] = subject.BeatsChance,
            },
            subject.Accuracy,
            subject.BalancedAccuracy,
            subject.Auc,
            subject.Kappa));
        return json;
    }

    private static JsonObject WithScores(JsonObject json, Score accuracy, Score? balanced, Score? auc, Score? kappa)
    {
        var intervals = new JsonObject();
        foreach ((string key, Score? score) in new[] { ("accuracy", accuracy), ("balancedAccuracy", balanced), ("auc", auc), ("kappa", kappa) })
        {
            json[key] = score?.Value;
            intervals[key] = score is { } known ? new JsonObject { ["low"] = known.Low, ["high"] = known.High, ["chance"] = known.Chance } : null;
        }

        json["chance"] = accuracy.Chance;
        json["intervals"] = intervals;
        return json;
    }
}
