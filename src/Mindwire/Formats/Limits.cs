namespace Mindwire.Formats;

/// <summary>What a file may claim. Each lies far above real recordings; docs/formats.md states them.</summary>
internal static class Limits
{
    public const int Channels = 16_384;
    public const int Markers = 5_000_000;
    public const double LeastRate = 1e-6;
    public const double MostRate = 1e7;

    /// <summary>The seconds that the pauses of a discontinuous recording may add up to.</summary>
    public const double PauseSeconds = 31 * 24 * 3600;

    /// <summary>The bytes of any one piece that is read whole, such as a header or a table of events.</summary>
    public const int PieceBytes = 1 << 28;
}
