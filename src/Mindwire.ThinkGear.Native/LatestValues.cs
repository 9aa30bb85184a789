using Mindwire.Dsp;
using Mindwire.Formats.ThinkGear;
using Mindwire.Signals;

namespace Mindwire.ThinkGear.Native;

/// <summary>The last value of each type, and whether it is new.</summary>
internal sealed class LatestValues
{
    private const int Slots = (int)DataType.FilterType + 1;
    private const double LowPassHertz = 30;

    private readonly float[] _values = new float[Slots];
    private readonly bool[] _updated = new bool[Slots];
    private ThinkGearFrame _frame = new(hasRaw: true);
    private IirFilter? _lowPass;
    private BlinkDetector? _blinks;

    /// <summary>The vendor widens an 8-bit sample to 10 bits.</summary>
    public static short? RawOf(in ThinkGearPacket packet) => packet.Raw ?? (short?)(packet.Raw8Bit * 4);

    public int Status(DataType type) =>
        !Enum.IsDefined(type) ? -2
        : _updated[(int)type] ? 1
        : 0;

    public float Get(DataType type, bool markSeen)
    {
        if (!Enum.IsDefined(type))
            return float.NaN;
        _updated[(int)type] &= !markSeen;
        return _values[(int)type];
    }

    public void MarkAllSeen() => Array.Clear(_updated);

    /// <summary>Any rate but the headset's turns the filter off.</summary>
    public int EnableLowPass(int rate)
    {
        _lowPass =
            rate == ThinkGearPacket.RawRate
                ? _lowPass ?? new IirFilter(FilterDesign.Butterworth(new FrequencyBand(0, LowPassHertz), rate), 1)
                : null;
        return rate is 0 or ThinkGearPacket.RawRate ? 0 : -2;
    }

    public void EnableBlinks(bool on) => _blinks = on ? _blinks ?? new BlinkDetector() : null;

    /// <summary>Keeps the settings, and forgets the signal that went before.</summary>
    public void Restart()
    {
        MarkAllSeen();
        _lowPass?.Reset();
        _frame = new ThinkGearFrame(hasRaw: true);
        _blinks = _blinks is null ? null : new BlinkDetector();
    }

    /// <summary>The packet with the blink that ends at it, if any.</summary>
    public ThinkGearPacket WithBlink(in ThinkGearPacket packet)
    {
        _frame.Take(packet);
        return _frame.Blink(packet, _blinks) is > 0 and int strength
            ? packet with
            {
                BlinkStrength = (byte)strength,
            }
            : packet;
    }

    public void Take(in ThinkGearPacket packet)
    {
        Set(DataType.Battery, packet.Battery);
        Set(DataType.PoorSignal, packet.PoorSignal);
        Set(DataType.Attention, packet.Attention?.Value);
        Set(DataType.Meditation, packet.Meditation?.Value);
        Set(DataType.BlinkStrength, packet.BlinkStrength);
        if (RawOf(packet) is { } raw)
            Set(DataType.Raw, Filtered(raw));
        for (int band = 0; band < ThinkGearBands.Count; band++)
            Set(DataType.Delta + band, packet.Bands?[band]);
    }

    public void Set(DataType type, float? value)
    {
        if (value is { } present)
            (_values[(int)type], _updated[(int)type]) = (present, true);
    }

    // Whole counts, as programs expect of raw values.
    private float Filtered(short raw)
    {
        Span<double> sample = [raw];
        _lowPass?.Process(sample);
        return (int)Math.Round(sample[0]);
    }
}
