using System.Globalization;

namespace Mindwire.Formats.Edf;

/// <summary>Fits values into the header's fields, which hold a few letters of printable ASCII.</summary>
internal static class EdfField
{
    private const int NumberLetters = 8;
    private const int LabelLetters = 16;

    public static string Ascii(string text, int most) =>
        string.Concat(
                text.Take(most)
                    .Select(letter =>
                        letter switch
                        {
                            'µ' or 'μ' => 'u',
                            < ' ' or > '~' => '_',
                            _ => letter,
                        }
                    )
            )
            .Trim();

    /// <summary>Distinct labels, as close to the names as 16 letters allow.</summary>
    public static string[] Labels(IEnumerable<string> names)
    {
        HashSet<string> taken = ["", "EDF Annotations", "BDF Annotations"];
        return
        [
            .. names.Select(
                (name, index) =>
                {
                    string label = Ascii(name, LabelLetters);
                    for (int number = index + 1; !taken.Add(label); number++)
                        label = $"{Ascii(name, LabelLetters - 6)}~{number}";
                    return label;
                }
            ),
        ];
    }

    /// <summary>The nearest number of eight letters in the given direction.</summary>
    public static double Round(double value, MidpointRounding direction) =>
        Enumerable
            .Range(-NumberLetters, 2 * NumberLetters)
            .Reverse()
            .Select(digits => digits - (value == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value)))))
            .Select(decimals =>
                double.Parse(
                    FormattableString.Invariant(
                        $"{Math.Round(value * Math.Pow(10, decimals), direction):0}e{-decimals}"
                    ),
                    CultureInfo.InvariantCulture
                )
            )
            .First(rounded => Number(rounded).Length <= NumberLetters);

    /// <summary>The number in full, without an exponent where it then fits.</summary>
    public static string Number(double value) =>
        (value + 0.0).ToString("0.###############", CultureInfo.InvariantCulture) is { Length: <= NumberLetters } plain
        && (plain is not ("0" or "-0") || value == 0)
            ? plain
            : value.ToString("0.##############E0", CultureInfo.InvariantCulture);

    /// <summary>
    /// The frames in a record and its duration. The duration has eight letters, so only some sizes state a rate
    /// exactly. Of those, the one that needs the least padding wins, then the one nearest to the wanted duration.
    /// </summary>
    public static (int Frames, double Seconds) Record(double rate, int channels, long? samples, double seconds)
    {
        int most = (int)
            Math.Clamp(Math.Min((samples is null ? 2 : 10) * seconds * rate, (1 << 20) / channels), 1, 20_000);
        return Enumerable
            .Range(1, most)
            .Select(frames =>
                (
                    Frames: frames,
                    Seconds: Math.Round(
                        frames / rate,
                        Math.Clamp(7 - Words.Number(Math.Floor(frames / rate)).Length, 0, 6)
                    )
                )
            )
            .Where(record => record.Seconds > 0 || record.Frames == most)
            .MinBy(record =>
                (
                    Math.Abs((record.Frames / record.Seconds / rate) - 1) switch
                    {
                        < 1e-12 => 0,
                        < 1e-7 => 1e-7,
                        var error => error,
                    },
                    (record.Frames - ((samples ?? 0) % record.Frames)) % record.Frames,
                    Math.Abs(Math.Log(record.Seconds / seconds))
                )
            );
    }
}
