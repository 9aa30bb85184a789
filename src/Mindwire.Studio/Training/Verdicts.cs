using Mindwire.Decoding;
using Mindwire.Evaluation;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio.Training;

/// <summary>A held-out score in words for a newcomer, with what to do next.</summary>
internal static class Verdicts
{
    // The share of the way from chance to a perfect score at which control begins to feel like control.
    private const double Usable = 0.4;

    public static TrainedModel Summarise(Kind kind, Model model, EvaluationResult? evaluation, List<string> advice)
    {
        // Rest and non-targets outnumber the other classes, so plain accuracy would flatter.
        Score? score = kind == Kind.Speller ? evaluation?.Results[0].Auc : evaluation?.Results[0].BalancedAccuracy;
        string[] scarce = WarningsOn(evaluation, "smallest class");
        advice.AddRange([.. scarce, .. WarningsOn(evaluation, Priors.Overlaps)]);
        if (score is { } known && !IsUsable(known))
        {
            advice.Add("Check the contact of every electrode, sit still, and record one or two more runs.");
            if (kind == Kind.Imagery)
                advice.Add("Imagine the feeling of the movement, not its picture.");
        }

        if (evaluation?.Results[0].Subjects[0].Split == Split.Trials)
        {
            advice.Add(
                "This score comes from within one run. "
                    + "A second run shows how well it carries over, and improves the model."
            );
        }

        if (evaluation is { EyeCheck: { } eyes } && kind == Kind.Imagery && eyes.Rivals(evaluation.Results[0]))
            advice.Add("Your eye movements give the cues away. Keep your gaze on the cross in the middle.");
        return new TrainedModel(
            kind,
            model.Picked is { } picked ? $"auto picked {picked}" : model.Pipeline,
            model.Classes,
            model.TrialCount,
            model.IsSimulated,
            score is { } held ? new SavedScore(held.Value, held.Low, held.High, held.Chance) : null,
            kind == Kind.Speller ? "AUC of single flashes" : "balanced accuracy",
            Describe(kind, score, isRough: scarce.Length > 0),
            [.. advice.Concat(model.Warnings).Select(Remedies.ForPage).Where(text => text.Length > 0).Distinct()]
        );
    }

    /// <summary>No score of a replay means anything, and no advice on recording would help.</summary>
    public static TrainedModel OfReplay(TrainedModel summary) =>
        summary with
        {
            Replayed = true,
            Verdict = "This model learned from a replay, which cannot follow cues, so it means nothing.",
            Advice = ["Record with a headset or the simulated subject, and train again."],
        };

    private static string[] WarningsOn(EvaluationResult? evaluation, string words) =>
        [.. evaluation?.Warnings.Where(warning => warning.Contains(words, StringComparison.Ordinal)) ?? []];

    private static string Describe(Kind kind, Score? score, bool isRough)
    {
        if (score is not { } known)
            return "The model is trained, but there is too little data to say honestly how well it works.";
        string what = kind == Kind.Speller ? "ranked your letter's flash above another one" : "was right";
        string how = kind == Kind.Speller ? "" : ", with each class counting alike";
        return $"On trials that it had not seen, the model {what} {Percent(known.Value)} times in 100{how}. "
            + $"Guessing would manage {Percent(known.Chance)}. {Judge(known, isRough)}";
    }

    private static string Judge(Score score, bool isRough)
    {
        if (!score.BeatsChance)
            return "That is no better than chance.";
        if (!IsUsable(score))
            return "That is better than chance, but control will be rough.";
        return isRough
            ? "That is well above chance, but it rests on few trials."
            : "That is well above chance, and enough for control.";
    }

    private static bool IsUsable(Score score) => score.Value - score.Chance >= Usable * (1 - score.Chance);

    private static string Percent(double share) => FormattableString.Invariant($"{100 * share:0}");
}
