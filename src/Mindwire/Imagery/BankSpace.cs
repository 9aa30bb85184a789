using Mindwire.Numerics;

namespace Mindwire.Imagery;

/// <summary>The tangent spaces of a filter bank's covariances, side by side.</summary>
/// <param name="shape">The bank.</param>
/// <param name="whiteners">For each covariance, the inverse square root of its reference point.</param>
internal sealed class BankSpace(BankShape shape, float[] whiteners)
{
    // The error allowed in the logarithm of an eigenvalue. Between two windows those differ by a hundred times as much.
    private const double Tolerance = 0.01;

    public BankShape Shape => shape;

    public float[] Whiteners => whiteners;

    /// <summary>
    /// The space at the mean of some rows. Each covariance is scaled to the same trace first, which resists artefacts
    /// about as well as the Riemannian mean does, at a fraction of its cost.
    /// </summary>
    public static BankSpace At(BankShape shape, IReadOnlyList<float[]> rows)
    {
        var whiteners = new float[shape.Length];
        Work.For(shape.Count, part => WriteWhitener(rows, shape.MatrixOf(part), shape.Channels.Count, whiteners));
        return new BankSpace(shape, whiteners);
    }

    /// <summary>Writes the features of a row of covariances.</summary>
    public void Map(ReadOnlySpan<float> row, Span<float> features)
    {
        for (int part = 0; part < shape.Count; part++)
            MapPart(row, part, features[shape.FeaturesOf(part)]);
    }

    /// <summary>The mean features of some rows.</summary>
    public float[] MeanOf(IReadOnlyList<float[]> rows)
    {
        var mean = new float[shape.FeatureCount];
        Work.For(shape.Count, part =>
        {
            var features = new float[shape.FeaturesPerPart];
            foreach (float[] row in rows)
            {
                MapPart(row, part, features);
                Vectors.AddScaled<float>(1f / rows.Count, features, mean.AsSpan(shape.FeaturesOf(part)));
            }
        });
        return mean;
    }

    private static void WriteWhitener(IReadOnlyList<float[]> rows, Range matrix, int n, float[] whiteners)
    {
        var mean = new double[n * n];
        double meanLogTrace = 0;
        foreach (float[] row in rows)
        {
            ReadOnlySpan<float> covariance = row.AsSpan(matrix);
            double trace = Vectors.Trace(covariance, n);
            Vectors.AddScaled(1 / trace / rows.Count, covariance, mean);
            meanLogTrace += Math.Log(trace) / rows.Count;
        }

        double typicalTrace = Math.Exp(meanLogTrace);
        var values = new double[n];
        var vectors = new double[n * n];
        var whitener = new double[n * n];
        SymmetricEigen.DecomposePositive(mean, n, values, vectors);
        SymmetricEigen.Compose(values, vectors, value => 1 / Math.Sqrt(value * typicalTrace), whitener);
        Vectors.Convert(whitener, whiteners.AsSpan(matrix));
    }

    private void MapPart(ReadOnlySpan<float> row, int part, Span<float> features)
    {
        Range matrix = shape.MatrixOf(part);
        Riemann.Tangent(whiteners.AsSpan(matrix), shape.Channels.Count, row[matrix], features, Tolerance);
    }
}
