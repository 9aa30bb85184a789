namespace Mindwire.Trials;

/// <summary>Finds the usual one among lengths or pauses.</summary>
internal static class Typical
{
    /// <summary>The upper median, which is always one of the values; null without any.</summary>
    public static double? Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.Length > 0 ? sorted[sorted.Length / 2] : null;
    }
}
