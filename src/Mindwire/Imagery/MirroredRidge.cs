using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Imagery;

/// <summary>Two classes that are each other's mirror image, and the feature that each feature becomes in the mirror.</summary>
internal sealed record Mirroring(int Left, int Right, int[] Features);

/// <summary>
/// Ridge regression on the classes, solved over the trials since they are far fewer than the features. The head is
/// nearly symmetric, so a left trial seen in a mirror is nearly a right one. The contrast between the two is learned
/// from those mirror images as well, which almost doubles the trials.
/// </summary>
internal sealed class MirroredRidge
{
    // How much a mirror image counts beside its trial. Below 1, a head's own asymmetry can still be learned.
    private const float Likeness = 0.8f;

    private readonly CentredTrials _trials;
    private readonly Examples _examples;
    private readonly float[] _products;
    private readonly float[]? _mirroredProducts;
    private readonly Mirroring? _mirror;
    private readonly double _penalty;

    public MirroredRidge(CentredTrials trials, Examples examples, Mirroring? mirror)
    {
        int n = examples.Count;
        (_trials, _examples, _mirror) = (trials, examples, mirror);
        _products = new float[n * n];
        Gemm.Multiply<float>(n, n, trials.Width, trials.Rows, trials.Rows, _products, Transposed.B);

        // People differ more than one person's trials do. The windows of a trial count as one.
        _penalty = (trials.IsPooled ? 1 : 0.3) * n / examples.Trials.Distinct().Count();
        if (mirror is null)
            return;
        var images = new float[trials.Rows.Length];
        for (int row = 0; row < n; row++)
            Reflect(trials.Row(row), images.AsSpan(row * trials.Width, trials.Width));
        Gemm.Multiply<float>(
            n,
            n,
            trials.Width,
            trials.Rows,
            images,
            _mirroredProducts = new float[n * n],
            Transposed.B
        );
    }

    /// <summary>The scores of each row by a fit on the other folds.</summary>
    public float[][] CrossValidate(Fold[] folds, CancellationToken cancellation)
    {
        int n = _examples.Count;
        float[][] scores = Transform.NewRows(n, _examples.ClassCount);
        Work.For(
            folds.Length,
            f =>
            {
                (int[] train, int[] test) = folds[f];
                (double[][] shared, double[]? contrast) = Solve(train);
                foreach (int row in test)
                {
                    double sideways = contrast?.Select((weight, j) => weight * ContrastProduct(row, train[j])).Sum()
                        ?? 0;
                    for (int k = 0; k < shared.Length; k++)
                    {
                        scores[row][k] = (float)(
                            shared[k].Select((weight, j) => weight * (_products[(row * n) + train[j]] + 1)).Sum()
                            + (Side(k) * sideways)
                        );
                    }
                }
            },
            cancellation
        );
        return scores;
    }

    /// <summary>The fit on all rows: for each class a row of weights, and an intercept.</summary>
    public (float[] Weights, float[] Intercepts) Fit()
    {
        int d = _trials.Width;
        (double[][] shared, double[]? contrast) = Solve([.. Enumerable.Range(0, _examples.Count)]);
        float[] weights = new float[shared.Length * d],
            sum = new float[d],
            image = new float[d];
        Gemm.Multiply<float>(
            shared.Length,
            d,
            _examples.Count,
            [.. shared.SelectMany(row => row).Select(value => (float)value)],
            _trials.Rows,
            weights
        );
        if (contrast is not null)
        {
            Gemm.Multiply<float>(
                1,
                d,
                _examples.Count,
                Array.ConvertAll(contrast, value => (float)value),
                _trials.Rows,
                sum
            );
            Reflect(sum, image);
            Vectors.AddScaled<float>(-Likeness, image, sum);
            for (int k = 0; k < shared.Length; k++)
                Vectors.AddScaled<float>(Side(k), sum, weights.AsSpan(k * d, d));
        }

        return (weights, Array.ConvertAll(shared, row => (float)row.Sum()));
    }

    /// <summary>The weights of the rows for what the mirrored classes share with each other, and for their contrast.</summary>
    private (double[][] Shared, double[]? Contrast) Solve(int[] rows)
    {
        int[] labels = Array.ConvertAll(rows, row => _examples.Labels[row]);
        int classes = _examples.ClassCount,
            n = _examples.Count;

        // Each class counts the same, however many rows it has.
        double[] ridge =
        [
            .. Enumerable
                .Range(0, classes)
                .Select(k => _penalty * labels.Count(label => label == k) * classes / rows.Length),
        ];
        double[][] shared =
        [
            .. ridge.Select(
                (_, k) =>
                    Array.ConvertAll(labels, label =>
                        (label == k ? 1 : 0) - (1.0 / classes) - (2.0 * Side(k) * Side(label))
                    )
            ),
        ];
        double[]? contrast = _mirror is null ? null : Array.ConvertAll(labels, label => 2.0 * Side(label));
        if (_mirror is null || classes > 2)
            Solve((i, j) => _products[(i * n) + j] + 1, shared);
        if (contrast is not null)
            Solve(ContrastProduct, [contrast]);
        return (shared, contrast);

        void Solve(Func<int, int, double> product, double[][] targets)
        {
            var system = new double[rows.Length * rows.Length];
            for (int i = 0; i < rows.Length; i++)
            {
                for (int j = i; j < rows.Length; j++)
                    system[(i * rows.Length) + j] = product(rows[i], rows[j]) + (i == j ? ridge[labels[i]] : 0);
            }

            if (!Cholesky.TryFactor(system, rows.Length))
                throw new MindwireException("The signal is too large to decode. Check its units with mindwire info.");
            Array.ForEach(targets, target => Cholesky.Solve(system, rows.Length, target));
        }
    }

    private double ContrastProduct(int row, int other) =>
        _products[(row * _examples.Count) + other] - (Likeness * _mirroredProducts![(row * _examples.Count) + other]);

    /// <summary>A class's share in the contrast.</summary>
    private float Side(int label) =>
        label == _mirror?.Right ? 0.5f
        : label == _mirror?.Left ? -0.5f
        : 0;

    private void Reflect(ReadOnlySpan<float> features, Span<float> image)
    {
        int[] twins = _mirror!.Features;
        for (int i = 0; i < image.Length; i++)
            image[i] = features[twins[i]];
    }
}
