using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace Mindwire.Formats;

/// <summary>Text and numbers in the headers of binary files.</summary>
internal static class FileText
{
    /// <summary>UTF-8 where it is valid and otherwise Latin-1, up to the first zero byte and without padding.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        bytes = bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes;
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Trim();
    }

    /// <summary>A finite number with a decimal point or, as some writers have it, a comma; otherwise null.</summary>
    public static double? Number(string? text) =>
        double.TryParse(text?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;
}
