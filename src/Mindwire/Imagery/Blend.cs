using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Imagery;

/// <summary>One decoder's part in a <see cref="Blend"/>.</summary>
/// <param name="Scores">Its scores for every example, which it was not fitted on.</param>
/// <param name="UsualWeight">
/// The weight that such scores usually deserve, once they are scaled to a spread of 1.
/// </param>
internal sealed record Opinion(float[][] Scores, double UsualWeight);

/// <summary>
/// Finds the factors that turn the held-out scores of one or more decoders into one set of log-probabilities. Each
/// starts from what is usual and moves as far as the trials give reason to, so that a few trials cannot mislead it.
/// </summary>
internal sealed class Blend
{
    private const double LeastWeight = 0.05;
    private const double MostWeight = 8;
    private const double Precision = 0.01;
    private const double LeastSpread = 1e-9;

    private readonly IReadOnlyList<Opinion> _opinions;
    private readonly Examples _examples;
    private readonly double _firmness;
    private readonly double[] _rowWeightOfClass;
    private readonly double[] _spreads;
    private readonly double[] _weights;

    private Blend(IReadOnlyList<Opinion> opinions, Examples examples, double firmness)
    {
        _opinions = opinions;
        _examples = examples;
        _firmness = firmness;
        double trialsPerClass = (double)examples.TrialCount() / examples.ClassCount;
        _rowWeightOfClass = Array.ConvertAll(examples.CountByClass(), rows => trialsPerClass / rows);
        _spreads = [.. opinions.Select(opinion => Spread(opinion.Scores))];
        _weights = [.. opinions.Select(opinion => opinion.UsualWeight)];
    }

    /// <summary>The factor of each opinion's scores.</summary>
    /// <param name="opinions">One or two.</param>
    /// <param name="examples">Their classes and trials. Each class counts the same, and each trial once.</param>
    /// <param name="firmness">How hard the weights are drawn to the usual ones.</param>
    public static float[] Weigh(IReadOnlyList<Opinion> opinions, Examples examples, double firmness)
    {
        // The loss is convex, so settling one weight after the other comes near its minimum.
        var blend = new Blend(opinions, examples, firmness);
        int sweeps = opinions.Count == 1 ? 1 : 2;
        for (int turn = 0; turn < sweeps * opinions.Count; turn++)
            blend.Settle(turn % opinions.Count);
        return blend.Factors();
    }

    /// <summary>The blended scores of one example.</summary>
    public static float[] Mix(IReadOnlyList<Opinion> opinions, float[] factors, int example)
    {
        var scores = new float[opinions[0].Scores[example].Length];
        for (int i = 0; i < opinions.Count; i++)
            Vectors.AddScaled<float>(factors[i], opinions[i].Scores[example], scores);
        return scores;
    }

    /// <summary>The root mean square of the difference between two classes' scores.</summary>
    private static double Spread(float[][] scores) =>
        Math.Max(Math.Sqrt(scores.Average(row => 2 * Variance(row))), LeastSpread);

    private static double Variance(float[] values)
    {
        double mean = values.Average(value => (double)value);
        return values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1);
    }

    private float[] Factors() => [.. _weights.Zip(_spreads, (weight, spread) => (float)(weight / spread))];

    /// <summary>Moves one weight to where the loss is least, by bisecting the slope.</summary>
    private void Settle(int opinion)
    {
        double low = LeastWeight;
        double high = MostWeight;
        while (high - low > Precision)
        {
            _weights[opinion] = (low + high) / 2;
            if (Slope(opinion) < 0)
                low = _weights[opinion];
            else
                high = _weights[opinion];
        }
    }

    /// <summary>The derivative, by one weight, of the cross-entropy and of the pull towards the usual weight.</summary>
    private double Slope(int opinion)
    {
        float[] factors = Factors();
        var probabilities = new double[_examples.ClassCount];
        double slope = _firmness * (_weights[opinion] - _opinions[opinion].UsualWeight);
        foreach ((int example, int label) in _examples.Labels.Index())
        {
            Scores.ToProbabilities(Mix(_opinions, factors, example), probabilities);
            float[] scores = _opinions[opinion].Scores[example];
            double expected = Vectors.Dot(scores, probabilities);
            slope += _rowWeightOfClass[label] * (expected - scores[label]) / _spreads[opinion];
        }

        return slope;
    }
}
