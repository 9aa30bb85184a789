namespace Mindwire.Signals;

/// <summary>Looks up samples among the starts of consecutive stretches.</summary>
internal static class Stretches
{
    /// <summary>The index of the last of the ascending starts that is not after the sample; 0 where all are.</summary>
    public static int IndexAt(ReadOnlySpan<long> starts, long sample)
    {
        int found = starts.BinarySearch(sample);
        if (found < 0)
            return Math.Max(0, ~found - 1);

        // An empty stretch shares its start with the next one.
        while (found + 1 < starts.Length && starts[found + 1] == sample)
            found++;
        return found;
    }
}
