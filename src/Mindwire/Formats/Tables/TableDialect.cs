using System.Text.RegularExpressions;

namespace Mindwire.Formats.Tables;

/// <summary>What the programs that export tables say in the lines above them.</summary>
internal static partial class TableDialect
{
    public static string NameOf(Table table)
    {
        bool Has(string prefix) =>
            table.Columns.Any(column => column.Name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

        if (table.Head.Preamble.Contains("OpenBCI", StringComparison.Ordinal))
            return "OpenBCI GUI";
        if (Has("EEG.Counter"))
            return "EmotivPRO CSV";
        if (Has("POW."))
            return "Emotiv band-power CSV";
        return Has("timestamps") && Has("TP9") ? "muse-lsl CSV" : "CSV";
    }

    /// <summary>The rate in Hz that the table states for its rows, or null.</summary>
    public static double? Rate(TableHead head) =>
        FileText.Number(StatedRate().Match(head.Preamble).Groups["rate"].Value);

    /// <summary>The rate of the slower EmotivPRO stream that a column belongs to, or null.</summary>
    public static double? StreamRate(TableHead head, string column) =>
        FileText.Number(
            StreamRates()
                .Matches(head.Preamble)
                .FirstOrDefault(match =>
                    column.StartsWith(match.Groups[1].Value + ".", StringComparison.OrdinalIgnoreCase)
                )
                ?.Groups[2]
                .Value
        );

    [GeneratedRegex(
        @"sampl(e|ing)[ _]?(rate|frequency)( ?\(Hz\))?[\s:=,;""]+(eeg_)?(?<rate>\d+(\.\d+)?)(?! ?kHz|\d)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StatedRate();

    [GeneratedRegex(@"\b(mot|pm|pow|mc|fe)_(\d+(?:\.\d+)?)")]
    private static partial Regex StreamRates();
}
