using Mindwire.Numerics;

namespace Mindwire.Imagery;

/// <summary>The tangent spaces of a filter bank's covariances, side by side.</summary>
/// <param name="shape">The bank.</param>
/// <param name="whiteners">For each covariance, the inverse square root of its reference point.</param>
internal sealed class BankSpace(BankShape shape, float[] whiteners)
{
    private readonly int _n = shape.Channels.Count;

    public BankShape Shape => shape;

    public float[] Whiteners => whiteners;

    /// <summary>The features of one covariance.</summary>
    public int PartLength => _n * (_n + 1) / 2;

    public int Length => shape.Count * PartLength;

    /// <summary>
    /// The space at the mean of some rows. Each covariance is scaled to the same trace first, which resists artefacts
    /// about as well as the Riemannian mean does, at a fraction of its cost.
    /// </summary>
    public static BankSpace At(BankShape shape, IReadOnlyList<float[]> rows)
    {
        int n = shape.Channels.Count,
            size = n * n;
        var whiteners = new float[shape.Length];
        Work.For(shape.Count, part =>
        {
            double[] mean = new double[size],
                values = new double[n],
                vectors = new double[size];
            double logTrace = 0;
            foreach (float[] row in rows)
            {
                double trace = Vectors.Trace<float>(row.AsSpan(part * size, size), n);
                Vectors.AddScaled(1 / trace / rows.Count, row.AsSpan(part * size, size), mean);
                logTrace += Math.Log(trace) / rows.Count;
            }

            SymmetricEigen.DecomposePositive(mean, n, values, vectors);
            SymmetricEigen.Compose(values, vectors, value => 1 / Math.Sqrt(value * Math.Exp(logTrace)), mean);
            Vectors.Convert(mean, whiteners.AsSpan(part * size, size));
        });
        return new BankSpace(shape, whiteners);
    }

    public void Map(ReadOnlySpan<float> row, Span<float> features)
    {
        for (int part = 0, size = _n * _n; part < shape.Count; part++)
        {
            Riemann.Tangent(
                whiteners.AsSpan(part * size, size),
                _n,
                row.Slice(part * size, size),
                features.Slice(part * PartLength, PartLength)
            );
        }
    }

    public float[] MeanOf(IReadOnlyList<float[]> rows)
    {
        var mean = new float[Length];
        Work.For(shape.Count, part =>
        {
            int size = _n * _n;
            var features = new float[PartLength];
            foreach (float[] row in rows)
            {
                Riemann.Tangent(whiteners.AsSpan(part * size, size), _n, row.AsSpan(part * size, size), features);
                Vectors.AddScaled<float>(1f / rows.Count, features, mean.AsSpan(part * PartLength));
            }
        });
        return mean;
    }

    /// <summary>For each feature, the one that takes its place when every channel changes places with its twin.</summary>
    public int[] Mirror(int[] twins)
    {
        int IndexOf(int row, int column) =>
            row > column ? IndexOf(column, row) : (row * _n) - (row * (row - 1) / 2) + column - row;

        int[] one =
        [
            .. Enumerable
                .Range(0, _n)
                .SelectMany(row =>
                    Enumerable.Range(row, _n - row).Select(column => IndexOf(twins[row], twins[column]))
                ),
        ];
        return
        [
            .. Enumerable.Range(0, shape.Count).SelectMany(part => one.Select(index => (part * PartLength) + index)),
        ];
    }
}
