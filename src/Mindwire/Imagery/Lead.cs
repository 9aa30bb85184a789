namespace Mindwire.Imagery;

/// <summary>By how much the score of the true class leads the mean of the others.</summary>
/// <param name="Mean">The lead on average.</param>
/// <param name="Deviation">Its standard deviation.</param>
internal readonly record struct Lead(double Mean, double Deviation)
{
    /// <summary>The mean, or a trace above 0 for a decoder that has learned nothing.</summary>
    public double Typical => Math.Max(Mean, 1e-6);

    /// <summary>The lead against its noise, which does not depend on the scale of the scores.</summary>
    public double Clarity => Mean / (Deviation + 1e-9);

    public static Lead Of(float[][] scores, int[] labels)
    {
        double[] leads = [.. scores.Zip(labels, OfOne)];
        double mean = leads.Average();
        return new Lead(mean, Math.Sqrt(leads.Average(lead => (lead - mean) * (lead - mean))));
    }

    private static double OfOne(float[] scores, int label) =>
        (scores[label] - (double)scores.Average()) * scores.Length / (scores.Length - 1);
}
