using Mindwire.Formats.Values;
using Mindwire.Signals;

namespace Mindwire.Formats.Mat;

/// <summary>MATLAB files of any version. Their variables are held in memory while the reader is open.</summary>
internal static class MatReader
{
    public static bool IsMat(ReadOnlySpan<byte> start) => Mat73.IsMat73(start) || Mat5.IsMat5(start);

    public static RecordingReader Open(InputFile file) => MatLayouts.Open(Variables(file), file);

    /// <summary>The variables, as the fields of a 1 × 1 struct.</summary>
    public static MatStructs Variables(InputFile file)
    {
        byte[] start = file.Read(0, Math.Min(file.Length, 128));
        file.Require(IsMat(start), "it is not a MAT file");
        return Mat73.IsMat73(start) ? Mat73.Read(file) : Mat5.Read(file);
    }
}
