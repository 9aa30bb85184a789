using System.Globalization;
using Mindwire.Formats.Values;
using Mindwire.Signals;

namespace Mindwire.Formats.Mat;

/// <summary>A variable's classes as text, made one at a time, since there may be one for each sample.</summary>
internal sealed record MatLabels(long Count, Func<int, string> At)
{
    public static string Of(double code) =>
        double.IsNaN(code) ? Marker.Unlabelled : code.ToString("G7", CultureInfo.InvariantCulture);

    /// <summary>
    /// Null unless the value is a vector of numbers, rows of text, or cells of strings or single numbers.
    /// </summary>
    public static MatLabels? From(MatValue? value) =>
        value switch
        {
            MatNumbers numbers when numbers.Size.Count(length => length > 1) <= 1 => new(numbers.Count, i =>
                Of(numbers[i])
            ),
            MatCells { Cells: var cells } when cells.All(cell => cell is MatNumbers { Count: 1 }) => new(
                cells.Length,
                i => Of(((MatNumbers)cells[i])[0])
            ),
            _ => value.Strings() is { } names
                ? new(names.Length, i => names[i].Length > 0 ? names[i] : Marker.Unlabelled)
                : null,
        };

    /// <summary>One marker for each run of equal labels, where there is a label for each sample.</summary>
    public List<Marker> Runs(InputFile file)
    {
        List<Marker> runs = [];
        for (int start = 0, end = 0; start < Count; start = end)
        {
            string label = At(start);
            while (end < Count && At(end) == label)
                end++;
            if (label != Marker.Unlabelled)
                runs.Add(new Marker(start, label, end - start));
            if (runs.Count > Limits.Markers)
                throw file.Damaged($"its labels change more often than the limit of {Limits.Markers} markers");
        }

        return runs;
    }
}
