using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Features;

/// <summary>
/// Common spatial patterns (Ramoser et al. 2000), written <c>csp</c>: the log-variance of a window behind the spatial
/// filters w that solve C₁w = λ(C₀ + C₁)w with λ furthest from ½. With more than two classes, each class is set
/// against the mean of the others.
/// </summary>
public sealed record Csp : Stage
{
    /// <summary>The number of filters for two classes, or for each of more; at most one a channel.</summary>
    [Setting(1, 1024)]
    public int Filters { get; init; } = 6;

    internal override ShapeKind Takes => ShapeKind.Covariance;

    internal override ShapeKind Gives => ShapeKind.Features;

    internal override Transform Fit(Examples examples, FitContext context)
    {
        int n = ((CovarianceShape)examples.Shape).Channels.Count;
        double[][] means = examples.MeanByClass();
        var filters = new List<float>();
        var patterns = new List<(int, float[])>();
        for (int label = means.Length == 2 ? 1 : 0; label < means.Length; label++)
        {
            var both = new double[n * n];
            for (int other = 0; other < means.Length; other++)
                Vectors.AddScaled(other == label ? 1 : 1.0 / (means.Length - 1), means[other], both);

            var values = new double[n];
            var vectors = new double[n * n];
            SymmetricEigen.Generalized(means[label], both, n, values, vectors);

            // The values ascend, so the furthest from ½ is always at one of the two ends.
            for (int low = 0, high = n - 1; high - low >= Math.Max(n - Filters, 0);)
            {
                int row = 0.5 - values[low] > values[high] - 0.5 ? low++ : high--;
                foreach (double weight in vectors.AsSpan(row * n, n))
                    filters.Add((float)weight);
                var pattern = new float[n];
                for (int c = 0; c < n; c++)
                    pattern[c] = (float)Vectors.Dot<double>(both.AsSpan(c * n, n), vectors.AsSpan(row * n, n));
                patterns.Add((means.Length == 2 && values[row] < 0.5 ? 0 : label, pattern));
            }
        }

        context.Notes.Add(
            new SpatialPatterns(
                [.. ((CovarianceShape)examples.Shape).Channels.Select(channel => channel.Name)],
                patterns
            )
        );
        return new LogVariance([.. filters], n);
    }

    internal override Transform Load(DataShape input, int classCount, StageState state)
    {
        int n = ((CovarianceShape)input).Channels.Count;
        return new LogVariance(state.GetRows<float>("filters", n), n);
    }

    private sealed class LogVariance(float[] filters, int n)
        : Transform(new FeatureShape(filters.Length / n, i => $"csp {i + 1}"))
    {
        private const float Tiny = 1e-30f;

        public override void Apply(ReadOnlySpan<float> input, Span<float> output)
        {
            using var products = new Scratch<float>(filters.Length);
            Gemm.Multiply<float>(output.Length, n, n, filters, input, products.Span);
            for (int i = 0; i < output.Length; i++)
            {
                output[i] = MathF.Log(
                    Math.Max(Vectors.Dot<float>(products.Span.Slice(i * n, n), filters.AsSpan(i * n, n)), Tiny)
                );
            }
        }

        public override void Save(StageState state) => state.Set("filters", filters);
    }
}
