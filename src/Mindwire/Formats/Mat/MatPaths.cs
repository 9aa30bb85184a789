using System.Globalization;
using Mindwire.Formats.Values;

namespace Mindwire.Formats.Mat;

/// <summary>
/// Finds values by paths such as <c>EEG.data</c>. A number in a path picks a cell or a struct's element, from 1.
/// </summary>
internal static class MatPaths
{
    public static MatValue? Find(this MatValue root, string path) => path.Split('.').Aggregate((MatValue?)root, Member);

    /// <summary>The numeric array there, unless it is empty.</summary>
    public static MatNumbers? Numbers(this MatValue root, string path) =>
        root.Find(path) is MatNumbers { Count: > 0 } numbers ? numbers : null;

    public static double? Scalar(this MatValue root, string path) =>
        root.Numbers(path) is { Count: 1 } number ? number[0] : null;

    /// <summary>The rows of a character array or the strings of a cell array; null for anything else.</summary>
    public static string[]? Strings(this MatValue? value) =>
        value switch
        {
            MatText text => [.. text.Rows.Select(row => row.Trim(' ', '\0'))],
            MatCells cells
                when cells.Cells.All(cell => cell is MatText { Rows.Length: <= 1 } or MatNumbers { Count: 0 }) =>
            [
                .. cells.Cells.Select(cell => cell.Strings() is [var only] ? only : ""),
            ],
            _ => null,
        };

    /// <summary>The cells of a cell array, or each element of a struct array.</summary>
    public static IEnumerable<MatValue> Items(this MatValue value) =>
        value switch
        {
            MatCells cells => cells.Cells,
            MatStructs structs => structs.Elements.Select(fields => new MatStructs([1, 1], [fields])),
            _ => [],
        };

    /// <summary>Every array with its path. A cell array of strings or single numbers counts as one array.</summary>
    public static IEnumerable<(string Path, MatValue Value)> Arrays(this MatValue value, string path = "") =>
        value switch
        {
            MatStructs { Elements: [var fields] } => fields.SelectMany(field =>
                field.Value.Arrays(Join(path, field.Key))
            ),
            MatCells cells when cells.Cells.All(cell => cell is MatText or MatNumbers { Count: <= 1 }) =>
            [
                (path, value),
            ],
            MatCells or MatStructs => value
                .Items()
                .SelectMany((item, i) => item.Arrays(Join(path, Words.Number(i + 1)))),
            _ => [(path, value)],
        };

    /// <summary>"40 x 4", or "1 x 3 cell".</summary>
    public static string Describe(this MatValue value) =>
        string.Join(" x ", value.Size)
        + value switch
        {
            MatText => " text",
            MatCells => " cell",
            MatStructs => " struct",
            MatOther other => $" {other.Kind}",
            _ => "",
        };

    private static MatValue? Member(MatValue? value, string step)
    {
        if (value is MatStructs { Elements: [var fields] } && fields.TryGetValue(step, out MatValue? field))
            return field;
        bool isNumber = int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return isNumber ? value?.Items().ElementAtOrDefault(number - 1) : null;
    }

    private static string Join(string path, string step) => path.Length == 0 ? step : $"{path}.{step}";
}
