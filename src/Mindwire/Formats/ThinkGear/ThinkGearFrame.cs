using Mindwire.Signals;

namespace Mindwire.Formats.ThinkGear;

/// <summary>
/// The channels of a ThinkGear headset, live or captured: the raw sample, and the last of each slow value. Until the
/// first of those come, the signal counts as having no contact, and the rest are 0.
/// </summary>
internal sealed class ThinkGearFrame
{
    public const string BlinkLabel = "blink";
    public const string DamageLabel = "BAD_packet";

    private const int PoorSignal = 1;
    private const int Attention = 2;
    private const int Meditation = 3;
    private const int FirstBand = 4;

    private readonly bool _hasRaw;
    private float[] _values = new float[FirstBand + ThinkGearBands.Count];

    public ThinkGearFrame(bool hasRaw)
    {
        _hasRaw = hasRaw;
        _values[PoorSignal] = ThinkGearPacket.NoContact;
    }

    public static IReadOnlyList<string> BandNames { get; } =
    ["Delta", "Theta", "LowAlpha", "HighAlpha", "LowBeta", "HighBeta", "LowGamma", "MidGamma"];

    public ReadOnlySpan<float> Values => _values.AsSpan(_hasRaw ? 0 : 1);

    public bool HasGoodContact => _values[PoorSignal] == 0;

    public static SignalLayout Layout(bool hasRaw)
    {
        Channel[] slow =
        [
            new("PoorSignal", "", ChannelKind.Auxiliary),
            new("Attention", "", ChannelKind.Auxiliary),
            new("Meditation", "", ChannelKind.Auxiliary),
            .. BandNames.Select(name => new Channel(name, "", ChannelKind.Feature)),
        ];
        return hasRaw
            ? new(ThinkGearPacket.RawRate, [new("Fp1"), .. slow.Select(channel => channel with { NativeRate = 1 })])
            : new(1, slow);
    }

    public static (double Least, double Most) RangeOf(bool hasRaw, int channel) =>
        (hasRaw ? channel : channel + 1) switch
        {
            0 => (
                short.MinValue * ThinkGearPacket.MicrovoltsPerCount,
                short.MaxValue * ThinkGearPacket.MicrovoltsPerCount
            ),
            < FirstBand => (0, byte.MaxValue),
            _ => (0, ThinkGearBands.Most),
        };

    /// <summary>Whether a packet holds any of the values that come once a second.</summary>
    public static bool IsSummary(in ThinkGearPacket packet) =>
        packet.PoorSignal.HasValue || packet.Attention.HasValue || packet.Meditation.HasValue || packet.Bands.HasValue;

    /// <summary>Takes a packet's values, and says whether they make a new frame.</summary>
    public bool Take(in ThinkGearPacket packet)
    {
        _values[0] = (float?)(packet.Raw * ThinkGearPacket.MicrovoltsPerCount) ?? _values[0];
        _values[PoorSignal] = packet.PoorSignal ?? _values[PoorSignal];
        _values[Attention] = packet.Attention?.Value ?? _values[Attention];
        _values[Meditation] = packet.Meditation?.Value ?? _values[Meditation];
        if (packet.Bands is { } bands)
        {
            for (int band = 0; band < ThinkGearBands.Count; band++)
                _values[FirstBand + band] = float.IsFinite(bands[band]) ? bands[band] : 0;
        }

        return _hasRaw ? packet.Raw.HasValue : IsSummary(packet);
    }

    /// <summary>The strength of a blink at this packet; 0 for none, and while contact is poor.</summary>
    /// <param name="packet">The one just taken.</param>
    /// <param name="detector">Finds blinks in the raw samples. Without one, those that packets state count.</param>
    public int Blink(in ThinkGearPacket packet, BlinkDetector? detector)
    {
        int strength = 0;
        if (detector is null)
            strength = packet.BlinkStrength ?? 0;
        else if (packet.Raw is { } raw)
            strength = detector.Add(raw);
        return HasGoodContact ? strength : 0;
    }

    public ThinkGearFrame Copy()
    {
        var copy = (ThinkGearFrame)MemberwiseClone();
        copy._values = [.. _values];
        return copy;
    }
}
