using Mindwire.Numerics;

namespace Mindwire.Stages;

/// <summary>The mean and variance of each column of one or more rows.</summary>
internal static class Moments
{
    /// <summary>Sums first and divides last, so that the mean of a constant is exactly that constant.</summary>
    public static double[] Means(float[][] rows)
    {
        var sums = new double[rows[0].Length];
        foreach (float[] row in rows)
            Vectors.AddScaled(1.0, row, sums);
        return Array.ConvertAll(sums, sum => sum / rows.Length);
    }

    /// <summary>The <see cref="Means"/> in single precision.</summary>
    public static float[] Centre(float[][] rows) => Array.ConvertAll(Means(rows), mean => (float)mean);

    /// <summary>The mean squared distances from <paramref name="means"/>.</summary>
    public static double[] Variances(float[][] rows, double[] means)
    {
        double[] variances = new double[means.Length],
            centred = new double[means.Length];
        foreach (float[] row in rows)
        {
            Vectors.Subtract(row, means, centred);
            Vectors.AddSquares<double>(1.0 / rows.Length, centred, variances);
        }

        return variances;
    }
}
