using Mindwire.Stages;

namespace Mindwire.Imagery;

/// <summary>
/// Finds the factors that turn the held-out scores of one or more decoders into one set of log-probabilities. Each
/// starts from what is usual and moves as far as the trials give reason to, so that a few trials cannot mislead it.
/// </summary>
internal static class Blend
{
    private const double LeastWeight = 0.05;
    private const double MostWeight = 8;

    /// <summary>The factor of each part.</summary>
    /// <param name="parts">Each decoder's scores for every example, and its usual weight once they are scaled to a spread of 1.</param>
    /// <param name="examples">Their classes and trials. Each class counts the same, and each trial once.</param>
    /// <param name="firmness">How hard the weights are drawn to the usual ones.</param>
    public static double[] Weigh(
        IReadOnlyList<(float[][] Scores, double Usual)> parts,
        Examples examples,
        double firmness
    )
    {
        int[] counts = examples.CountByClass();
        double trials = examples.Trials.Distinct().Count();
        double[] spreads = [.. parts.Select(part => Math.Max(Spread(part.Scores), 1e-9))],
            weights = [.. parts.Select(part => part.Usual)];
        var scores = new float[examples.ClassCount];
        var probabilities = new double[examples.ClassCount];

        // The loss is convex, so bisecting its slope along one weight after the other finds its minimum.
        for (int round = 0; round < 3 * parts.Count - 2; round++)
        {
            int p = round % parts.Count;
            for (double low = LeastWeight, high = MostWeight; high - low > 0.01;)
            {
                weights[p] = (low + high) / 2;
                (low, high) = Slope(p) < 0 ? (weights[p], high) : (low, weights[p]);
            }
        }

        return [.. weights.Zip(spreads, (weight, spread) => weight / spread)];

        double Slope(int p)
        {
            double slope = firmness * (weights[p] - parts[p].Usual);
            for (int i = 0; i < examples.Count; i++)
            {
                Array.Clear(scores);
                for (int q = 0; q < parts.Count; q++)
                    Numerics.Vectors.AddScaled<float>((float)(weights[q] / spreads[q]), parts[q].Scores[i], scores);
                Scores.ToProbabilities(scores, probabilities);
                double expected = Numerics.Vectors.Dot(parts[p].Scores[i], probabilities);
                slope +=
                    trials
                    / counts.Length
                    / counts[examples.Labels[i]]
                    * (expected - parts[p].Scores[i][examples.Labels[i]])
                    / spreads[p];
            }

            return slope;
        }
    }

    /// <summary>By how much the true class leads the mean of the others: on average, and its standard deviation.</summary>
    public static (double Mean, double Deviation) Lead(float[][] scores, int[] labels)
    {
        double[] leads =
        [
            .. scores.Select((row, i) => (row[labels[i]] - (double)row.Average()) * row.Length / (row.Length - 1)),
        ];
        double mean = leads.Average();
        return (mean, Math.Sqrt(leads.Average(lead => (lead - mean) * (lead - mean))));
    }

    /// <summary>The root mean square of the difference between two classes' scores.</summary>
    private static double Spread(float[][] scores) =>
        Math.Sqrt(
            scores.Average(row =>
                2 * (row.Sum(score => (double)score * score) - (Math.Pow(row.Sum(), 2) / row.Length)) / (row.Length - 1)
            ) + 1e-30
        );
}
