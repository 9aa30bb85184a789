using System.Globalization;

namespace Mindwire;

/// <summary>Pieces of messages for users, the same under every locale.</summary>
internal static class Words
{
    /// <summary>A number with at most four decimals and no trailing zeros.</summary>
    public static string Number(double value) => value.ToString("0.####", CultureInfo.InvariantCulture);

    /// <summary>"1 trial", "2 trials".</summary>
    public static string Count(long count, string noun, string? plural = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count} {(count == 1 ? noun : plural ?? noun + "s")}");

    /// <summary>"a, b, c", cut off with "and 5 more" after <paramref name="most"/> items; "none" when empty.</summary>
    public static string List(IEnumerable<string> items, int most = 80)
    {
        string[] all = [.. items];
        if (all.Length == 0)
            return "none";
        string shown = string.Join(", ", all.Take(most));
        return all.Length <= most ? shown : $"{shown} and {Number(all.Length - most)} more";
    }
}
