using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Learning;

/// <summary>
/// Logistic regression, written <c>logistic</c>: it minimises ½‖w‖² + C·Σ log-loss with a free intercept, and is
/// multinomial for more than two classes, as scikit-learn's <c>LogisticRegression</c>.
/// </summary>
public sealed record LogisticRegression : Classifier
{
    /// <summary>The weight of the data against the penalty; smaller values regularise more.</summary>
    [Setting(1e-9, 1e9)]
    public double C { get; init; } = 1;

    internal override Transform Fit(Examples examples, FitContext context)
    {
        int n = examples.Count,
            d = examples.Shape.Length,
            width = d + 1;

        // Centring changes only the intercept, and conditions the problem far better.
        var centre = new double[d];
        foreach (float[] row in examples.Rows)
            Vectors.AddScaled(1.0 / n, row, centre);
        using var design = new Scratch<double>(n * width);
        for (int i = 0; i < n; i++)
        {
            Vectors.Subtract(examples.Rows[i], centre, design.Span.Slice(i * width, d));
            design.Span[(i * width) + d] = 1;
        }

        var solver = new LogisticSolver(design.Span, examples.Labels, examples.ClassCount, C);
        if (!solver.Minimise(context.NeedsProbabilities ? 1e-6 : 1e-3, context.Cancellation))
        {
            context.Warnings.Add(
                "logistic did not converge, so its scores may be poor. Scale the features, or lower its setting c."
            );
        }

        // With two classes the first has no weights of its own: its score is 0.
        var weights = new double[examples.ClassCount * d];
        var biases = new double[examples.ClassCount];
        for (
            int free = solver.Weights.Length / width, k = biases.Length - free, start = 0;
            k < biases.Length;
            k++, start += width
        )
        {
            ReadOnlySpan<double> w = solver.Weights.AsSpan(start, d);
            w.CopyTo(weights.AsSpan(k * d));
            biases[k] = solver.Weights[start + d] - Vectors.Dot(w, centre);
        }

        return new LinearScores(weights, biases);
    }

    internal override Transform Load(DataShape input, int classCount, StageState state) =>
        LinearScores.Load(input, classCount, state);
}
