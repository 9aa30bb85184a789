namespace Mindwire.Formats.ThinkGear;

/// <summary>
/// The bytes of the protocol. A packet is two syncs, a length, that many bytes of rows, and a checksum.
/// </summary>
internal static class Wire
{
    public const byte Sync = 0xAA;
    public const int HeaderBytes = 3;
    public const int MostPayload = 169;
    public const int MostPacket = HeaderBytes + MostPayload + 1;

    /// <summary>Before a code, it raises the row to a level for which nothing is defined.</summary>
    public const byte Extended = 0x55;

    /// <summary>From this code on, a row states its length.</summary>
    public const byte FirstLongCode = 0x80;

    public const byte Battery = 0x01;
    public const byte PoorSignal = 0x02;
    public const byte HeartRate = 0x03;
    public const byte Attention = 0x04;
    public const byte Meditation = 0x05;
    public const byte Raw8Bit = 0x06;
    public const byte RawMarker = 0x07;
    public const byte BlinkStrength = 0x16;
    public const byte Raw = 0x80;
    public const byte FloatBands = 0x81;
    public const byte IntegerBands = 0x83;
    public const byte BeatInterval = 0x86;

    /// <summary>The first of the dongle's codes, which follow in the order of <see cref="DongleStatus"/>.</summary>
    public const byte DongleLinked = 0xD0;

    /// <summary>The last of them. Its value tells idle from searching.</summary>
    public const byte DongleStandby = 0xD4;

    public static ReadOnlySpan<byte> SyncPair => [Sync, Sync];

    public static byte Checksum(ReadOnlySpan<byte> payload)
    {
        int sum = 0;
        foreach (byte value in payload)
            sum += value;
        return (byte)~sum;
    }
}
