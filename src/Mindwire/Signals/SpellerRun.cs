namespace Mindwire.Signals;

/// <summary>What a P300 speller showed during a recording.</summary>
/// <param name="Matrix">The symbols, row by row.</param>
/// <param name="Selections">One for each symbol that was spelled, in order of time.</param>
internal sealed record SpellerRun(string[][] Matrix, IReadOnlyList<Selection> Selections)
{
    /// <summary>The label of a flash that held the wanted symbol.</summary>
    public const string Target = "target";

    /// <summary>The label of a flash that did not.</summary>
    public const string NonTarget = "nontarget";

    /// <summary>The label of a flash where the wanted symbol is unknown.</summary>
    public const string Unknown = "flash";

    /// <summary>The label of a flash; null stands for one where the wanted symbol is unknown.</summary>
    public static string LabelOf(bool? isTarget) =>
        isTarget switch
        {
            true => Target,
            false => NonTarget,
            null => Unknown,
        };
}

/// <summary>The flashes that choose one symbol.</summary>
/// <param name="Flashes">In order of time.</param>
/// <param name="Wanted">The symbol that the person was asked to spell, where known.</param>
internal sealed record Selection(IReadOnlyList<Flash> Flashes, string? Wanted);

/// <summary>One flash of a row or a column, whatever code the file gives it.</summary>
/// <param name="Sample">Its onset.</param>
/// <param name="IsRow">Whether a row flashed, and not a column.</param>
/// <param name="Index">Which, from 0.</param>
internal readonly record struct Flash(long Sample, bool IsRow, int Index)
{
    /// <summary>Whether it lit up that symbol.</summary>
    public bool Holds(string symbol, string[][] matrix)
    {
        int index = Index;
        return IsRow ? matrix[index].Contains(symbol) : matrix.Any(row => row[index] == symbol);
    }
}
