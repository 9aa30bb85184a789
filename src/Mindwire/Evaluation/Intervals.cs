using MathNet.Numerics.Distributions;

namespace Mindwire.Evaluation;

/// <summary>95 % confidence intervals. None collapses to a point when a score is perfect.</summary>
internal static class Intervals
{
    private const double Z = 1.959963984540054;

    /// <summary>Wilson's score interval for a share of <paramref name="count"/> independent trials.</summary>
    public static (double Low, double High) OfShare(double share, double count) =>
        Invert(share, p => p * (1 - p) / count);

    /// <summary>
    /// The score interval for an AUC, with Hanley and McNeil's variance made symmetric (Newcombe 2006, method 5).
    /// </summary>
    public static (double Low, double High) OfAuc(double auc, double positives, double negatives)
    {
        double others = ((positives + negatives) / 2) - 1;
        return Invert(auc, a =>
            a * (1 - a) * (1 + (others * (1 - a) / (2 - a)) + (others * a / (1 + a))) / (positives * negatives)
        );
    }

    /// <summary>Half the width of Student's interval for the mean of at least two values.</summary>
    public static double MarginOfMean(IReadOnlyList<double> values)
    {
        double mean = values.Average();
        double variance = values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1);
        return StudentT.InvCDF(0, 1, values.Count - 1, 0.975) * Math.Sqrt(variance / values.Count);
    }

    /// <summary>
    /// The true values, between 0 and 1, from which the observed one lies at most Z standard errors away.
    /// </summary>
    private static (double Low, double High) Invert(double observed, Func<double, double> varianceAt)
    {
        return (Edge(0), Edge(1));

        double Edge(double outside)
        {
            double inside = observed;
            for (int i = 0; i < 40; i++)
            {
                double middle = (inside + outside) / 2;
                if (Math.Abs(middle - observed) <= Z * Math.Sqrt(varianceAt(middle)))
                    inside = middle;
                else
                    outside = middle;
            }

            return inside;
        }
    }
}
