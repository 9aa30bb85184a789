namespace Mindwire.Stages;

/// <summary>Reads a classifier's output; see <see cref="ScoreShape"/>.</summary>
internal static class Scores
{
    /// <summary>The class with the highest value; the first of equals.</summary>
    public static int Best<T>(ReadOnlySpan<T> values)
        where T : IComparable<T>
    {
        int best = 0;
        for (int k = 1; k < values.Length; k++)
        {
            if (values[k].CompareTo(values[best]) > 0)
                best = k;
        }

        return best;
    }

    /// <summary>The softmax of the scores.</summary>
    public static void ToProbabilities(ReadOnlySpan<float> scores, Span<double> probabilities)
    {
        double top = scores[Best(scores)];
        double sum = 0;
        for (int k = 0; k < scores.Length; k++)
            sum += probabilities[k] = Math.Exp(scores[k] - top);
        for (int k = 0; k < scores.Length; k++)
            probabilities[k] /= sum;
    }

    /// <summary>log(p / (1 − p)) of one class. It ranks examples as p does, also where p rounds to 0 or 1.</summary>
    public static double LogOdds(ReadOnlySpan<float> scores, int label)
    {
        double top = double.NegativeInfinity;
        for (int k = 0; k < scores.Length; k++)
            top = k == label ? top : Math.Max(top, scores[k]);
        double sum = 0;
        for (int k = 0; k < scores.Length; k++)
            sum += k == label ? 0 : Math.Exp(scores[k] - top);
        return scores[label] - top - Math.Log(sum);
    }
}
