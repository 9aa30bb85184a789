using Mindwire.Evaluation;
using Mindwire.Reports.Drawing;

namespace Mindwire.Reports.Sections;

/// <summary>What a reader must know before all else: what the data is, how it went, and the warnings.</summary>
internal static class Verdict
{
    private const int MostWarnings = 8;

    public static Markup Of(EvaluationResult evaluation, ReportOptions options) =>
        $"""
            {Markup.When(
                evaluation.IsSimulated,
                $"""<p class="box caution"><b>Simulated data.</b> These scores show that the software works. They say nothing about a real person.</p>"""
            )}
            {Markup.When(
                options.Evaluation?.ShuffleLabels == true,
                $"""<p class="box caution"><b>The labels were shuffled</b> as a check, so a sound method scores at chance here.</p>"""
            )}
            <section class="box"><h2>Verdict</h2>{Markup.Each(evaluation.Results, result =>
                Sentence(result, evaluation.EyeCheck)
            )}</section>
            {Markup.When(evaluation.Warnings.Count > 0, Warnings(evaluation.Warnings))}
            """;

    private static Markup Sentence(PipelineResult result, EyeCheck? eyes) =>
        $"""
            <p><b>{result.Verdict}</b> <small>It was right {100
                * result.Accuracy.Value:0.0} % of the time on data that it had not seen;
            guessing gives {100 * result.Accuracy.Chance:0.0} %.{(
                eyes?.Rivals(result) == true ? " Eye movement alone does about as well, or better." : ""
            )}</small></p>
            """;

    private static Markup Warnings(IReadOnlyList<string> warnings)
    {
        static Markup List(IEnumerable<string> items) => $"<ul>{Markup.Each(items, item => $"<li>{item}</li>")}</ul>";

        return $"""
            <section class="box caution"><h2>Warnings</h2>{List(warnings.Take(MostWarnings))}
            {Markup.When(
                warnings.Count > MostWarnings,
                $"<details><summary>{warnings.Count - MostWarnings} more</summary>{List(warnings.Skip(MostWarnings))}</details>"
            )}</section>
            """;
    }
}
