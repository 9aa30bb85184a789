using System.Buffers.Text;
using System.Globalization;

namespace Mindwire.Formats.Tables;

/// <summary>
/// Writes a float with the fewest decimals that read back exactly. At the sizes that signals have, a double holds
/// every product of it with a power of ten exactly, which makes this several times as fast as the general method.
/// </summary>
internal static class FloatText
{
    private const float Least = 1e-3f;
    private const float Most = 1e7f;

    /// <summary>Writes a finite value as UTF-8, and gives the number of bytes: at most 16.</summary>
    public static int Write(float value, Span<byte> text)
    {
        float size = Math.Abs(value);
        if (size is < Least or >= Most)
        {
            value.TryFormat(text, out int written, default, CultureInfo.InvariantCulture);
            return written;
        }

        // Whatever lies nearer than half the gap to the next smaller float reads back as this one.
        double scaled = size;
        double slack = (scaled - MathF.BitDecrement(size)) / 2;
        int decimals = 0;
        for (; Math.Abs(Math.Round(scaled) - scaled) >= slack; decimals++)
        {
            scaled *= 10;
            slack *= 10;
        }

        if (value > 0)
            return WriteDigits((uint)Math.Round(scaled), decimals, text);
        text[0] = (byte)'-';
        return 1 + WriteDigits((uint)Math.Round(scaled), decimals, text[1..]);
    }

    private static int WriteDigits(uint digits, int decimals, Span<byte> text)
    {
        if (decimals == 0)
        {
            Utf8Formatter.TryFormat(digits, text, out int written);
            return written;
        }

        int length = 1;
        for (uint rest = digits; rest >= 10; rest /= 10)
            length++;
        length = Math.Max(length, decimals + 1) + 1;
        int point = length - decimals - 1;
        text[point] = (byte)'.';
        for (int at = length - 1; at >= 0; at -= at == point + 1 ? 2 : 1)
        {
            (digits, uint digit) = Math.DivRem(digits, 10);
            text[at] = (byte)('0' + digit);
        }

        return length;
    }
}
