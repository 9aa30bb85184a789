using System.Globalization;

namespace Mindwire.Signals;

/// <summary>
/// A speller's doings as plain markers, so that any stream or file can carry them: <c>matrix ABC DEF</c> with a word
/// for each row, <c>spell</c> or <c>spell A</c> before each symbol, and <c>row 1</c> or <c>column 1</c> at each flash.
/// </summary>
internal static class SpellerMarkers
{
    public const string StandardMatrix = "ABCDEF GHIJKL MNOPQR STUVWX YZ1234 56789_";

    private const string Matrix = "matrix ";
    private const string Spell = "spell";

    /// <summary>
    /// The symbols of a matrix with a word for each row; a row of longer symbols has commas between them. Null if
    /// ragged.
    /// </summary>
    public static string[][]? ReadMatrix(string text)
    {
        string[][] rows = Array.ConvertAll(text.Split(' ', StringSplitOptions.RemoveEmptyEntries), Symbols);
        if (rows.Length == 0 || Array.Exists(rows, row => row.Length != rows[0].Length))
            return null;
        return rows.Length * rows[0].Length > 1 ? rows : null;

        static string[] Symbols(string row) =>
            row.Contains(',', StringComparison.Ordinal)
                ? row.Split(',')
                : [.. row.EnumerateRunes().Select(letter => letter.ToString())];
    }

    public static Marker OfMatrix(long sample, string text) => new(sample, Matrix + text);

    public static Marker OfStart(long sample, string? wanted) =>
        new(sample, wanted is null ? Spell : $"{Spell} {wanted}");

    /// <summary>
    /// The marker of a flash and, where the wanted symbol is known, the one that training learns from.
    /// </summary>
    public static IEnumerable<Marker> OfFlash(Flash flash, bool? isTarget) =>
        [
            new(flash.Sample, $"{(flash.IsRow ? "row" : "column")} {Words.Number(flash.Index + 1)}"),
            new(flash.Sample, SpellerRun.LabelOf(isTarget)),
        ];

    public static string[][]? AsMatrix(Marker marker) =>
        marker.Label.StartsWith(Matrix, StringComparison.Ordinal) ? ReadMatrix(marker.Label[Matrix.Length..]) : null;

    public static bool IsStart(Marker marker, out string? wanted)
    {
        wanted = marker.Label.StartsWith(Spell + " ", StringComparison.Ordinal)
            ? marker.Label[(Spell.Length + 1)..]
            : null;
        return wanted is not null || marker.Label == Spell;
    }

    public static Flash? AsFlash(Marker marker) =>
        marker.Label.Split(' ') is [("row" or "column") and var line, string number]
        && int.TryParse(number, CultureInfo.InvariantCulture, out int place)
        && place > 0
            ? new Flash(marker.Sample, line == "row", place - 1)
            : null;

    public static bool IsOne(Marker marker) =>
        AsFlash(marker) is not null || AsMatrix(marker) is not null || IsStart(marker, out _);

    /// <summary>What the markers of a recording say, or null where they hold no flash.</summary>
    public static SpellerRun? Read(IReadOnlyList<Marker> markers)
    {
        List<(List<Flash> Flashes, string? Wanted)> selections = [];
        foreach (Marker marker in markers)
        {
            if (IsStart(marker, out string? wanted))
                selections.Add(([], wanted));
            else if (selections.Count > 0 && AsFlash(marker) is { } flash)
                selections[^1].Flashes.Add(flash);
        }

        Selection[] flashed =
        [
            .. selections
                .Where(selection => selection.Flashes.Count > 0)
                .Select(selection => new Selection(selection.Flashes, selection.Wanted)),
        ];
        if (flashed.Length == 0)
            return null;
        string[][]? stated = markers.Select(AsMatrix).FirstOrDefault(matrix => matrix is not null);
        return new SpellerRun(stated ?? ReadMatrix(StandardMatrix)!, flashed);
    }
}
