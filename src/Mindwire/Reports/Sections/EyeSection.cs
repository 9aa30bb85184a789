using Mindwire.Evaluation;
using Mindwire.Reports.Drawing;

namespace Mindwire.Reports.Sections;

/// <summary>The eye check beside the pipelines.</summary>
internal static class EyeSection
{
    public static void Write(Page page, EvaluationResult evaluation)
    {
        if (evaluation.EyeCheck is not { } eyes)
            return;
        string[] rivalled = [.. evaluation.Results.Where(eyes.Rivals).Select(result => result.Pipeline)];
        string verdict =
            rivalled.Length > 0 ? $"That rivals {Words.List(rivalled)}." : "That does not rival any pipeline.";
        page.Section("Eye check");
        page.Add(
            $"""
            <p>People look at a cue, and moving eyes make large, slow potentials at the forehead. A decoder that reads
            these is not reading the brain. As a check, a linear classifier was given only the slow potentials of
            {eyes.Channels}, in the same folds. Its AUC is {eyes.Auc.ToString()}. <b>{verdict}</b></p>
            """
        );
        page.Figure(
            IntervalPlot.Draw(
                ["Eyes alone", .. evaluation.Results.Select(result => result.Pipeline)],
                [
                    ("Accuracy", [eyes.Accuracy, .. evaluation.Results.Select(result => result.Accuracy)]),
                    ("AUC", [eyes.Auc, .. evaluation.Results.Select(result => result.Auc)]),
                ]
            ),
            "The eyes alone against the pipelines",
            $"{IntervalPlot.HowToRead} For imagined movement, the eyes should be at chance."
        );
    }
}
