namespace Mindwire.Formats.Gdf;

/// <summary>
/// The unit codes of GDF 2 (ISO 11073-10101): a base unit plus a decimal prefix in the low five bits.
/// </summary>
internal static class GdfUnits
{
    /// <param name="code">The code, or 0 where the writer knew none.</param>
    /// <param name="text">The older field of text, which is cut to six letters.</param>
    public static string Name(int code, string text) =>
        (Prefix(code & 31), Base(code & ~31)) switch
        {
            ({ } prefix, { } unit) => prefix + unit,
            _ when text is not ("" or "?") => text,
            _ => code == 0 ? "" : $"unit {code}",
        };

    private static string? Prefix(int code) =>
        code switch
        {
            0 => "",
            3 => "k",
            16 => "d",
            17 => "c",
            18 => "m",
            19 => "u",
            20 => "n",
            21 => "p",
            22 => "f",
            _ => null,
        };

    private static string? Base(int code) =>
        code switch
        {
            512 => "",
            544 => "%",
            736 => "degree",
            768 => "rad",
            2496 => "Hz",
            3872 => "mmHg",
            4256 => "V",
            4288 => "Ohm",
            4384 => "K",
            6048 => "°C",
            _ => null,
        };
}
