using Mindwire.Formats.ThinkGear;

namespace Mindwire.ThinkGear.Native;

/// <summary>The MindWave Mobile's packets about its mains filter. Their one row breaks the rule for lengths.</summary>
internal static class MainsFilter
{
    private const byte Code = 0xBC;
    private const int FiftyHertz = 4;
    private const int SixtyHertz = 5;

    public static byte[] Question => Packet(3);

    /// <summary>The packet that selects a filter; null for an unknown type.</summary>
    public static byte[]? Command(int type) =>
        type switch
        {
            FiftyHertz => Packet(1),
            SixtyHertz => Packet(2),
            _ => null,
        };

    /// <summary>The type that a packet reports, if it is such a report.</summary>
    /// <param name="recent">The bytes up to its end, with the last one lowest.</param>
    public static byte? Reported(ulong recent) =>
        (uint)(recent >> 16) == 0xAAAA_0200 + Code ? (byte)(recent >> 8) : null;

    private static byte[] Packet(byte value) => [Wire.Sync, Wire.Sync, 2, Code, value, Wire.Checksum([Code, value])];
}
