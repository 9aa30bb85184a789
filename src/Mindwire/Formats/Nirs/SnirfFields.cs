using System.Globalization;
using Mindwire.Formats.Hdf;

namespace Mindwire.Formats.Nirs;

/// <summary>The members of SNIRF's groups. Writers store a single value as a scalar or as an array of one.</summary>
internal static class SnirfFields
{
    /// <summary>The names such as <c>stim1</c> and <c>stim2</c>, in order. A lone one may have no number.</summary>
    public static string[] Numbered(this HdfNode group, string stem) =>
        [
            .. group
                .Names.Where(name =>
                    name.StartsWith(stem, StringComparison.Ordinal) && name[stem.Length..].All(char.IsAsciiDigit)
                )
                .OrderBy(name => name.Length)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];

    /// <summary>Null where the member is missing or empty.</summary>
    public static string? Text(this HdfNode? group, string name) =>
        group.Texts(name) is [{ Length: > 0 } text, ..] ? text : null;

    public static string[] Texts(this HdfNode? group, string name) =>
        group?.Find(name) switch
        {
            { HoldsText: true } node => node.Texts(),
            { HoldsNumbers: true } node when node.Numbers() is { Count: 1 } number =>
            [
                number[0].ToString(CultureInfo.InvariantCulture),
            ],
            _ => [],
        };

    /// <summary>None where the member is missing.</summary>
    public static double[] Doubles(this HdfNode group, string name, double factor = 1) =>
        group.Find(name) is { } node ? NirsReader.Doubles(node.Numbers(), factor) : [];
}
