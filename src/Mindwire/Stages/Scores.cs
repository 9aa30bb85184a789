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
        {
            probabilities[k] = Math.Exp(scores[k] - top);
            sum += probabilities[k];
        }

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

    /// <summary>The area under the ROC curve; with more than two classes, the mean of each against the rest.</summary>
    public static double Auc(float[][] outputs, int[] labels) =>
        outputs[0].Length == 2
            ? Auc(outputs, labels, 1)
            : Enumerable.Range(0, outputs[0].Length).Average(label => Auc(outputs, labels, label));

    /// <summary>
    /// The chance that a window of this class outranks one of another; ties count half (Mann–Whitney).
    /// </summary>
    private static double Auc(float[][] outputs, int[] truth, int label)
    {
        double[] odds = Array.ConvertAll(outputs, output => LogOdds(output, label));
        int[] labels = [.. truth];
        Array.Sort(odds, labels);
        double wins = 0,
            positives = 0,
            negatives = 0;
        for (int start = 0, end = 0; start < odds.Length; start = end)
        {
            int hits = 0;
            for (; end < odds.Length && odds[end].Equals(odds[start]); end++)
                hits += labels[end] == label ? 1 : 0;
            wins += hits * (negatives + (0.5 * (end - start - hits)));
            positives += hits;
            negatives += end - start - hits;
        }

        return wins / (positives * negatives);
    }
}
