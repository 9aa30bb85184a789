using Mindwire.Evaluation;
using Mindwire.Reports.Drawing;

namespace Mindwire.Reports.Sections;

/// <summary>How the live decoder fared without cues.</summary>
internal static class SelfPacedSection
{
    public static void Write(Page page, EvaluationResult evaluation, IReadOnlyList<SelfPacedScore> scores)
    {
        if (scores.Count == 0)
            return;
        page.Section("Self-paced use");
        page.Table(
            "The live decoder on held-out recordings, without cues",
            "A hit is a cue after which the first new command was right, and wrong one after which it was another. "
                + "Chance is the hit rate of the same commands shifted in time. Delay is the median from cue to hit. "
                + "False commands began during rest.",
            ["Pipeline", "Cues", "Hit rate", "Chance", "Wrong", "Delay (s)", "False a minute", "Rest (min)"],
            Markup.Each(evaluation.Results.Zip(scores), entry => Page.Row(entry.First.Pipeline, Cells(entry.Second)))
        );
    }

    private static Markup Cells(SelfPacedScore score)
    {
        double wrong = (double)score.Wrong / score.Cues;
        return $"""
            <td>{score.Cues}</td>{Page.Cell(score.HitRate)}{Page.Cell(score.HitRate.Chance)}{Page.Cell(wrong)}
            {Rounded(score.Delay)}{Rounded(score.FalsePerMinute)}{Rounded(score.RestMinutes)}
            """;
    }

    private static Markup Rounded(double? value) =>
        value is { } known ? Markup.Of($"<td>{known:0.0}</td>") : Page.Cell(null);
}
