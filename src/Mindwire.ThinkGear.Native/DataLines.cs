using Mindwire.Formats.ThinkGear;

namespace Mindwire.ThinkGear.Native;

/// <summary>The vendor's data log: a line for each value, with the time and the value's code on the wire.</summary>
internal static class DataLines
{
    public static void Write(LogFile log, in ThinkGearPacket packet)
    {
        Write(log, Wire.Battery, packet.Battery);
        Write(log, Wire.PoorSignal, packet.PoorSignal);
        Write(log, Wire.HeartRate, packet.HeartRate);
        if (packet.Bands is { } bands)
            Write(log, bands);
        Write(log, Wire.Attention, packet.Attention?.Value);
        Write(log, Wire.Meditation, packet.Meditation?.Value);
        if (LatestValues.RawOf(packet) is { } raw)
            Write(log, packet.Raw is null ? Wire.Raw8Bit : Wire.Raw, $"{raw,6}, {raw:X4}, {Volts(raw),9:F6}");
        Write(log, Wire.BlinkStrength, packet.BlinkStrength);
    }

    /// <summary>The vendor scales every sample as if it came from a 10-bit converter that spans 6 V.</summary>
    private static double Volts(short raw) => (float)((raw * 6.0 / 1023) - 3);

    private static void Write(LogFile log, ThinkGearBands bands)
    {
        float[] powers = [.. Enumerable.Range(0, ThinkGearBands.Count).Select(band => bands[band])];
        bool whole = powers.All(power => float.IsInteger(power) && power is >= 0 and <= ThinkGearBands.Most);
        IEnumerable<string> columns = powers.Select(power => FormattableString.Invariant(Columns(power, whole)));
        Write(log, whole ? Wire.IntegerBands : Wire.FloatBands, $"{string.Concat(columns)}");
    }

    private static FormattableString Columns(float power, bool whole)
    {
        if (whole)
            return $"{(int)power,7}, 0x{(int)power:X8}, ";
        return $"{power:F6}, 0x{BitConverter.SingleToInt32Bits(power):X8}, ";
    }

    private static void Write(LogFile log, byte code, byte? value)
    {
        if (value is not null)
            Write(log, code, $"{value}");
    }

    private static void Write(LogFile log, byte code, FormattableString text) =>
        log.Write($"{LogFile.Stamp()}[{code:X2}] {FormattableString.Invariant(text)}{Environment.NewLine}");
}
