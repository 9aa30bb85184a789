namespace Mindwire.Formats;

/// <summary>Tells the files of Mindwire that are no recordings.</summary>
internal static class Signatures
{
    public const int ModelBytes = 64;

    /// <summary>Whether a file that starts with those bytes opens as a model file does.</summary>
    public static bool IsModel(ReadOnlySpan<byte> start) =>
        start[..Math.Min(start.Length, ModelBytes)].IndexOf("\"mindwire-model\""u8) >= 0;
}
