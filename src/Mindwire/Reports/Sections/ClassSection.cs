using Mindwire.Evaluation;
using Mindwire.Reports.Drawing;

namespace Mindwire.Reports.Sections;

/// <summary>The confusion matrices, and the scores that follow from them.</summary>
internal static class ClassSection
{
    private const string Terms =
        "Precision (positive predictive value) is how often an answer of this class was right, recall how much of the "
        + "class was found, and F1 their harmonic mean. Specificity is how much of the other classes was not taken "
        + "for it, and NPV (negative predictive value) how often another answer rightly ruled it out. Support is "
        + "its number of windows. The macro mean counts classes alike, the weighted one by support.";

    public static void Write(Page page, EvaluationResult evaluation)
    {
        page.Section("Results by class");
        page.Figure(
            Markup.Each(evaluation.Results, result => Matrix(result, evaluation.Classes)),
            "Confusion matrices",
            "A row is the true class and a column the decoder's answer, so the diagonal is right and all else a "
                + "mistake. A cell counts held-out windows over all folds and subjects; "
                + "its shade is its share of the row."
        );
        foreach ((int index, PipelineResult result) in evaluation.Results.Index())
        {
            page.Table(
                $"Scores by class for {result.Pipeline}",
                index == 0 ? Terms : "",
                ["Class", "Precision (PPV)", "Recall", "F1", "Specificity", "NPV", "Support"],
                $"""
                {Markup.Each(result.ClassScores, score => Page.Row(score.Name, Cells(score)))}
                {MeanRow(result.MacroMean)}{MeanRow(result.WeightedMean)}
                """
            );
        }
    }

    private static Markup MeanRow(ClassScore mean) =>
        $"""<tr class="mean"><th scope="row">{mean.Name} mean</th>{Cells(mean)}</tr>""";

    private static Markup Cells(ClassScore score)
    {
        double[] shares = [score.Precision, score.Recall, score.F1, score.Specificity, score.NegativePredictiveValue];
        return $"{Markup.Each(shares, share => Page.Cell(share))}<td>{score.Support}</td>";
    }

    private static Markup Matrix(PipelineResult result, IReadOnlyList<string> classes)
    {
        Markup headings = Page.Headings(["true ↓ answer →", .. classes]);
        Markup rows = Markup.Each(result.Confusion, (row, label) =>
            Page.Row(classes[label], Markup.Each(row, count => Shaded(count, Math.Max(1, row.Sum()))))
        );
        return $"""
            <table class="matrix"><caption>{Page.Breakable(result.Pipeline)}</caption><tr>{headings}</tr>
            {rows}</table>
            """;
    }

    private static Markup Shaded(int count, double all)
    {
        const int DarkestShade = 5;
        Markup share = Markup.When(count > 0, $"<small>{100 * count / all:0} %</small>");
        return $"""<td class="shade{Math.Round(DarkestShade * count / all)}">{count} {share}</td>""";
    }
}
