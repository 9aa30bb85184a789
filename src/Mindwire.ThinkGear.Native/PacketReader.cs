using Mindwire.Formats.ThinkGear;

namespace Mindwire.ThinkGear.Native;

/// <summary>
/// Takes packets from a link one at a time, and logs the bytes as the vendor does: a line for each call.
/// </summary>
internal sealed class PacketReader(ILink link, StreamFormat format, LogFile streamLog)
{
    private readonly ThinkGearParser _parser = new();
    private readonly byte[] _buffer = new byte[4096];
    private int _next;
    private int _end;
    private ulong _recent;

    public StreamFormat Format { get; set; } = format;

    /// <summary>Whether a packet has come, which shows that the speed is right.</summary>
    public bool HasHeard { get; private set; }

    /// <summary>Whether any byte was taken since <see cref="StartCall"/>.</summary>
    public bool TookBytes { get; private set; }

    /// <summary>The mains filter, if the last packet reported it.</summary>
    public byte? FilterType => MainsFilter.Reported(_recent);

    public void StartCall() => TookBytes = false;

    public bool TryRead(out ThinkGearPacket packet)
    {
        bool found = TryParse([], out packet);
        while (!found && TakeByte() is { } value)
            found = Format == StreamFormat.FiveVoltRaw ? TryPair(out packet) : TryParse([value], out packet);
        found = found || (link is FileLink && _parser.TryReadRest(out packet));
        HasHeard |= found;
        return found;
    }

    private bool TryParse(ReadOnlySpan<byte> bytes, out ThinkGearPacket packet) =>
        _parser.TryRead(ref bytes, out packet);

    /// <summary>A bare sample is a byte that starts with the bits 10, then one that starts with 01.</summary>
    private bool TryPair(out ThinkGearPacket packet)
    {
        packet = new ThinkGearPacket { Raw = (short)_recent };
        return (_recent & 0xC0C0) == 0x8040;
    }

    private byte? TakeByte()
    {
        if (_next == _end)
            (_next, _end) = (0, link.Read(_buffer));
        if (_end == 0)
            return null;
        byte value = _buffer[_next++];
        if (streamLog.IsOpen)
            streamLog.Write(TookBytes ? $" {value:X2}" : $"{Environment.NewLine}{LogFile.Stamp()} {value:X2}");
        TookBytes = true;
        _recent = (_recent << 8) | value;
        return value;
    }
}
