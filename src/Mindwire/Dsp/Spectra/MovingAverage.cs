namespace Mindwire.Dsp.Spectra;

/// <summary>The M-point moving average. It gives only the points whose whole window lies within the input.</summary>
public static class MovingAverage
{
    /// <summary>Point i is the mean of x[i] … x[i + M − 1].</summary>
    public static double[] OneSided(ReadOnlySpan<double> values, int points)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);
        var means = new double[Math.Max(0, values.Length - points + 1)];
        for (int i = 0; i < means.Length; i++)
            means[i] = Sum(values.Slice(i, points)) / points;
        return means;
    }

    /// <summary>
    /// Point i is the mean around x[i + M / 2]. An even M has no middle, so its window takes M + 1 values, of which the
    /// outer two count half.
    /// </summary>
    public static double[] Centred(ReadOnlySpan<double> values, int points)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);
        var means = new double[Math.Max(0, values.Length - (points / 2 * 2))];
        for (int i = 0; i < means.Length; i++)
            means[i] = Around(values, i + (points / 2), points);
        return means;
    }

    internal static double Around(ReadOnlySpan<double> values, int centre, int points)
    {
        ReadOnlySpan<double> window = values.Slice(centre - (points / 2), points | 1);
        return (Sum(window) - (points % 2 == 0 ? (window[0] + window[^1]) / 2 : 0)) / points;
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }
}
