using Mindwire.Numerics;

namespace Mindwire.Imagery;

/// <summary>Score k is the product of the features with row k of the weights, plus intercept k.</summary>
internal sealed record LinearModel(float[] Weights, float[] Intercepts)
{
    public int ClassCount => Intercepts.Length;

    private int Width => Weights.Length / ClassCount;

    public static LinearModel Zero(int classCount, int width) =>
        new(new float[classCount * width], new float[classCount]);

    /// <summary>The model whose scores are the sum of those of the models, each times its factor.</summary>
    public static LinearModel Sum(IReadOnlyList<LinearModel> models, float[] factors)
    {
        LinearModel sum = Zero(models[0].ClassCount, models[0].Width);
        foreach ((LinearModel model, float factor) in models.Zip(factors))
        {
            Vectors.AddScaled<float>(factor, model.Weights, sum.Weights);
            Vectors.AddScaled<float>(factor, model.Intercepts, sum.Intercepts);
        }

        return sum;
    }

    public Span<float> WeightsOf(int label) => Weights.AsSpan(label * Width, Width);

    public void Score(ReadOnlySpan<float> features, Span<float> scores)
    {
        for (int k = 0; k < ClassCount; k++)
            scores[k] = Intercepts[k] + Vectors.Dot<float>(features, WeightsOf(k));
    }

    /// <summary>The model that gives <paramref name="centre"/> + x the scores that this one gives x.</summary>
    public LinearModel MovedTo(ReadOnlySpan<float> centre)
    {
        var intercepts = new float[ClassCount];
        for (int k = 0; k < ClassCount; k++)
            intercepts[k] = Intercepts[k] - Vectors.Dot<float>(centre, WeightsOf(k));
        return this with { Intercepts = intercepts };
    }
}
