using Mindwire.Evaluation;
using Mindwire.Reports.Drawing;
using Mindwire.Stages;

namespace Mindwire.Reports.Sections;

/// <summary>What happened while the pipelines were fitted: curves, and the features that were chosen.</summary>
internal static class TrainingSection
{
    private const int MostFeatures = 20;

    public static void Write(Page page, EvaluationResult evaluation)
    {
        if (!evaluation.Results.SelectMany(Notes).Any(note => note is FitCurve or ChosenFeatures))
            return;

        page.Section("Inside training");
        page.Add(
            $"<p>Everything in this section comes from training data. It shows how fitting went, "
                + $"<b>not how well a decoder works</b>: only the held-out scores do that.</p>"
        );
        foreach (PipelineResult result in evaluation.Results)
        {
            IEnumerable<FitCurve> curves = Notes(result)
                .OfType<FitCurve>()
                .Where(curve => curve.Series.Any(series => series.Values.Length > 0));
            foreach (IEnumerable<FitCurve> kind in curves.GroupBy(curve => (curve.Title, curve.Up)))
                Curves(page, result.Pipeline, [.. kind]);

            Features(page, result);
        }
    }

    private static IEnumerable<FitNote> Notes(PipelineResult result) =>
        result.Fits.SelectMany(fit => fit.Context.Notes);

    private static void Curves(Page page, string pipeline, FitCurve[] fits)
    {
        FitCurve first = fits[0];
        IGrouping<string, float[]>[] series =
        [
            .. fits.SelectMany(fit => fit.Series)
                .Where(line => line.Values.Length > 0)
                .GroupBy(line => line.Name, line => line.Values),
        ];
        (double X, double Y)[][] lines = [.. series.Select(Mean)];
        var chart = new LineChart(
            first.Title,
            new Axis(first.Across, 1, Math.Max(2, lines.Max(line => line.Length))) { IsWhole = true },
            Axis.Around(first.Up, lines.SelectMany(line => line).Select(point => point.Y))
        )
        {
            Width = 600,
        };
        IEnumerable<string> spoken = series.Zip(lines, (named, line) =>
            FormattableString.Invariant($"{named.Key} goes from {line[0].Y:0.000} to {line[^1].Y:0.000}")
        );
        Markup drawing = chart.Draw($"{first.Title}, {first.Up}: {Words.List(spoken)}.", lines);
        page.Figure(
            $"{drawing}{Svg.Legend(series.Select(named => named.Key))}",
            $"{first.Title} in {pipeline}",
            $"The {first.Up} at each {first.Across}, from training data: the mean of "
                + $"{Words.Count(fits.Length, "fit")}, in which one that stopped early keeps its last value. "
                + "A line that levels off has little more to gain."
        );
    }

    private static (double X, double Y)[] Mean(IEnumerable<float[]> fits) =>
        [
            .. Enumerable
                .Range(0, fits.Max(values => values.Length))
                .Select(i => (i + 1.0, fits.Average(values => (double)values[Math.Min(i, values.Length - 1)]))),
        ];

    private static void Features(Page page, PipelineResult result)
    {
        if (result.ChosenFeatures is not [_, ..] chosen)
            return;
        int total = Notes(result).OfType<ChosenFeatures>().Last().Total;
        page.Table(
            $"Features chosen most often in {result.Pipeline}",
            FormattableString.Invariant(
                $"A fold kept {chosen.Sum(feature => feature.Share):0.#} of {total} features on average. "
            )
                + "Each fold chooses anew, so trust only those that nearly all folds chose; "
                + "with few folds, some get there by luck.",
            ["Feature", "Share of folds"],
            Markup.Each(chosen.Take(MostFeatures), feature => Page.Row(feature.Name, Bar(feature.Share)))
        );
    }

    private static Markup Bar(double share) =>
        $"""<td>{100 * share:0} % <svg aria-hidden="true" width="440" height="10">"""
        + $"""<rect class="filled s0" x="10" width="{430 * share}" height="10"/></svg></td>""";
}
