using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mindwire.Numerics;

/// <summary>
/// exp(x) for |x| ≤ 80, to about seven digits. <c>Vector.Exp</c> works in double precision and is far slower.
/// </summary>
internal static class Exponential
{
    // ln 2 in two parts, of which the first has exact multiples.
    private const float Ln2High = 0.693359375f;
    private const float Ln2Low = -2.12194440e-4f;
    private const int MantissaBits = 23;
    private const int ExponentBias = 127;

    /// <summary>In place. A value's result does not depend on where it stands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Of(Span<float> values)
    {
        int at = 0;
        for (; at <= values.Length - Vector<float>.Count; at += Vector<float>.Count)
            Of(new Vector<float>(values[at..])).CopyTo(values[at..]);
        for (; at < values.Length; at++)
            values[at] = Of(new Vector<float>(values[at]))[0];
    }

    /// <summary>2ⁿ·exp(x − n·ln 2), the second factor by Taylor's series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Of(Vector<float> x)
    {
        Vector<float> n = Vector.Round(x * (1 / (Ln2High + Ln2Low))),
            rest = x - (n * Ln2High) - (n * Ln2Low);
        Vector<float> sum = (rest * (1f / 720)) + new Vector<float>(1f / 120);
        sum = (sum * rest) + new Vector<float>(1f / 24);
        sum = (sum * rest) + new Vector<float>(1f / 6);
        sum = (sum * rest) + new Vector<float>(1f / 2);
        sum = (sum * rest) + Vector<float>.One;
        sum = (sum * rest) + Vector<float>.One;
        return sum
            * Vector.AsVectorSingle((Vector.ConvertToInt32Native(n) + new Vector<int>(ExponentBias)) << MantissaBits);
    }
}
