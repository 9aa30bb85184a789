using Mindwire.Evaluation;
using Mindwire.Stages;

namespace Mindwire.Reports;

/// <summary>
/// A pipeline's mean ROC curve. Folds, subjects and classes weigh as they do in <see cref="Scoring"/>, and each point
/// is the exact mean over its strip of false positive rates, so the area under the curve is the stated AUC.
/// </summary>
internal static class RocCurve
{
    private const int Strips = 200;

    public static (double X, double Y)[] Of(PipelineResult result)
    {
        IReadOnlyList<HeldOut>[] groups = result.Subjects.All(subject => subject.Auc is not null)
            ? [.. result.Subjects.Select(subject => subject.OwnFolds)]
            :
            [
                [.. result.Subjects.SelectMany(subject => subject.Folds)],
            ];
        var heights = new double[Strips];
        foreach (IReadOnlyList<HeldOut> folds in groups)
        {
            int[] labels = folds[0].ClassCount == 2 ? [1] : [.. Enumerable.Range(0, folds[0].ClassCount)];
            IReadOnlyList<HeldOut> parts = folds.All(fold => fold.HasEveryClass) ? folds : [HeldOut.Join(folds)];
            foreach (HeldOut part in parts)
            {
                Array.ForEach(labels, label =>
                    Add(part, label, 1.0 / groups.Length / parts.Count / labels.Length, heights)
                );
            }
        }

        return
        [
            (0, 0),
            (0, heights[0]),
            .. heights.Select((height, i) => ((i + 0.5) / Strips, height)),
            (1, heights[^1]),
            (1, 1),
        ];
    }

    private static void Add(HeldOut part, int label, double weight, double[] heights)
    {
        double positives = part.Labels.Count(other => other == label),
            negatives = part.Labels.Length - positives,
            x = 0,
            y = 0;
        IEnumerable<IGrouping<double, int>> ranked = part
            .Labels.Index()
            .GroupBy(row => Scores.LogOdds(part.Outputs[row.Index], label), row => row.Item)
            .OrderByDescending(group => group.Key);
        foreach (IGrouping<double, int> ties in ranked)
        {
            double rise = ties.Count(other => other == label) / positives,
                run = Strips * ties.Count(other => other != label) / negatives;
            for (int strip = (int)x; run > 0 && strip < Math.Min(Strips, x + run); strip++)
            {
                double from = Math.Max(x, strip),
                    to = Math.Min(x + run, strip + 1);
                heights[strip] += weight * (to - from) * (y + (rise * (((from + to) / 2) - x) / run));
            }

            (x, y) = (x + run, y + rise);
        }
    }
}
