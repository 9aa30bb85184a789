namespace Mindwire.ThinkGear.Native;

/// <summary>The vendor's TG_STREAM_ constants.</summary>
internal enum StreamFormat
{
    Packets,

    /// <summary>Bare two-byte samples, from the oldest modules.</summary>
    FiveVoltRaw,
    FilePackets,
}
