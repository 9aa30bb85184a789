using System.Text.RegularExpressions;
using Mindwire.Signals;

namespace Mindwire.Devices.Cortex;

/// <summary>
/// The channels that a subscription gives, in an order that does not depend on that of Cortex's columns.
/// </summary>
internal sealed partial class CortexLayout
{
    public const double FeatureRate = 8;

    private static readonly string[] Bands = ["theta", "alpha", "betaL", "betaH", "gamma"];
    private static readonly string[] UsualOrder = "AF3 F7 F3 FC5 T7 P7 O1 Pz O2 P8 T8 FC6 F4 F8 AF4".Split(' ');

    public CortexLayout(CortexHeadset headset, CortexStreams streams)
    {
        Electrodes =
        [
            .. streams
                .Columns("eeg")
                .Where(name => IsElectrode(name) || headset.Sensors.Contains(name))
                .Distinct()
                .OrderBy(Place)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
        string[][] powers =
        [
            .. streams
                .Columns("pow")
                .Distinct()
                .Select(name => name.Split('/'))
                .Where(parts => parts is [_, [_, ..]])
                .OrderBy(parts => Place(parts[0]))
                .ThenBy(parts => parts[0], StringComparer.Ordinal)
                .ThenBy(parts => (uint)Array.IndexOf(Bands, parts[1])),
        ];
        PowerColumns = [.. powers.Select(parts => $"{parts[0]}/{parts[1]}")];
        PowerNames = [.. powers.Select(parts => $"POW.{parts[0]}.{char.ToUpperInvariant(parts[1][0])}{parts[1][1..]}")];
        double? held = Electrodes.Length > 0 ? FeatureRate : null;
        Channel[] channels =
        [
            .. Electrodes.Select(name => new Channel(name)),
            .. PowerNames.Select(name => new Channel(name, "uV^2/Hz", ChannelKind.Feature) { NativeRate = held }),
        ];
        Signal = new SignalLayout(
            Electrodes.Length > 0 ? headset.SampleRate ?? 128 : FeatureRate,
            channels.Length > 0 ? channels : [new Channel("Detection.Power", "", ChannelKind.Feature)]
        );
    }

    public string[] Electrodes { get; }

    /// <summary>The band powers as Cortex names them, such as <c>AF3/betaL</c>.</summary>
    public string[] PowerColumns { get; }

    /// <summary>The same as EmotivPRO names them, such as <c>POW.AF3.BetaL</c>.</summary>
    public IReadOnlyList<string> PowerNames { get; }

    /// <summary>
    /// Whether there is neither EEG nor band power, so that the one channel is the power of each detection.
    /// </summary>
    public bool HasOnlyDetections => Electrodes.Length + PowerColumns.Length == 0;

    public SignalLayout Signal { get; }

    /// <summary>Whether a column has the name of a place on the scalp, and is no counter or flag.</summary>
    public static bool IsElectrode(string column) => Site().IsMatch(column);

    /// <summary>EEG spans 8,400 µV, on a level of 4,200 or of 0.</summary>
    public (double Least, double Most) RangeOf(int channel) =>
        HasOnlyDetections ? (0, 1)
        : channel < Electrodes.Length ? (-4300, 8500)
        : (0, 16000);

    private static uint Place(string electrode) => (uint)Array.IndexOf(UsualOrder, electrode);

    [GeneratedRegex("^[A-Za-z]{1,3}([0-9]{1,2}h?|[zZ])$")]
    private static partial Regex Site();
}
