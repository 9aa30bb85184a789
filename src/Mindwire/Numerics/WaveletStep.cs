using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Mindwire.Numerics;

/// <summary>
/// One level of an orthogonal wavelet transform. With the even and odd samples apart, both directions are the same
/// filter of two inputs and two outputs, which runs on blocks that stay in the first-level cache.
/// </summary>
internal sealed unsafe class WaveletStep
{
    private const int Block = 256;

    private readonly double[] _splitting;
    private readonly double[] _merging;
    private readonly int _pairs;

    /// <param name="low">The low-pass reconstruction filter, of even length.</param>
    public WaveletStep(double[] low)
    {
        double[] high = [.. low.Select((_, i) => i % 2 == 0 ? low[^(i + 1)] : -low[^(i + 1)])];
        _pairs = low.Length / 2;
        int[] evens = [.. Enumerable.Range(0, _pairs).Select(pair => 2 * pair)];
        _splitting = [.. evens.SelectMany(i => new[] { low[i], low[i + 1], high[i], high[i + 1] })];
        _merging = [.. evens.OrderDescending().SelectMany(i => new[] { low[i], high[i], low[i + 1], high[i + 1] })];
    }

    public int Taps => 2 * _pairs;

    /// <summary>The length of each of the two bands of a signal.</summary>
    public int BandLength(int length) => ((length - 1) / 2) + _pairs;

    /// <summary>Splits a signal, mirrored at its borders, into two bands that do not overlap it in memory.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(ReadOnlySpan<double> signal, Span<double> low, Span<double> high)
    {
        ArgumentOutOfRangeException.ThrowIfZero(signal.Length);
        Shape.Check(low.Length, 1, BandLength(signal.Length));
        Shape.Check(high.Length, 1, low.Length);
        double* even = stackalloc double[Block + _pairs],
            odd = stackalloc double[Block + _pairs];
        fixed (
            double* x = signal,
                a = low,
                d = high,
                taps = _splitting
        )
        {
            for (int at = 0; at < low.Length; at += Block)
            {
                int count = Math.Min(Block, low.Length - at);
                Unzip(x, signal.Length, 2 * (at + 1 - _pairs), even, odd, count + _pairs - 1);
                Simd.Run<Kernel, double>(new(taps, _pairs, even, odd, a + at, d + at, count));
            }
        }
    }

    /// <summary>The inverse of <see cref="Split"/>.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(ReadOnlySpan<double> low, ReadOnlySpan<double> high, Span<double> signal)
    {
        Shape.Check(low.Length, 1, BandLength(signal.Length));
        Shape.Check(high.Length, 1, low.Length);
        double* even = stackalloc double[Block],
            odd = stackalloc double[Block];
        fixed (
            double* x = signal,
                a = low,
                d = high,
                taps = _merging
        )
        {
            for (int at = 0; 2 * at < signal.Length; at += Block)
            {
                int count = Math.Min(2 * Block, signal.Length - (2 * at));
                Simd.Run<Kernel, double>(new(taps, _pairs, a + at, d + at, even, odd, (count + 1) / 2));
                Zip(even, odd, x + (2 * at), count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unzip(double* x, nint length, nint from, double* even, double* odd, nint pairs)
    {
        for (nint i = 0, at = from; i < pairs;)
        {
            if (Avx2.IsSupported && at >= 0 && at + 8 <= length && i + 4 <= pairs)
            {
                Vector256<double> a = Vector256.Load(x + at),
                    b = Vector256.Load(x + at + 4);
                Avx2.Permute4x64(Avx.UnpackLow(a, b), 0b11_01_10_00).Store(even + i);
                Avx2.Permute4x64(Avx.UnpackHigh(a, b), 0b11_01_10_00).Store(odd + i);
                i += 4;
                at += 8;
            }
            else
            {
                even[i] = x[Mirrored(at++, length)];
                odd[i++] = x[Mirrored(at++, length)];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Mirrored(nint index, nint length)
    {
        while ((nuint)index >= (nuint)length)
            index = index < 0 ? -1 - index : (2 * length) - 1 - index;
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Zip(double* even, double* odd, double* x, nint length)
    {
        nint i = 0;
        for (; Avx2.IsSupported && i + 8 <= length; i += 8)
        {
            Vector256<double> a = Avx2.Permute4x64(Vector256.Load(even + (i >> 1)), 0b11_01_10_00);
            Vector256<double> b = Avx2.Permute4x64(Vector256.Load(odd + (i >> 1)), 0b11_01_10_00);
            Avx.UnpackLow(a, b).Store(x + i);
            Avx.UnpackHigh(a, b).Store(x + i + 4);
        }

        for (; i < length; i++)
            x[i] = ((i & 1) == 0 ? even : odd)[i >> 1];
    }

    /// <summary>(y, z)[i] = Σₚ Tₚ · (u, v)[i + p], where each Tₚ is a 2 × 2 matrix of taps.</summary>
    private readonly struct Kernel(double* taps, nint pairs, double* u, double* v, double* y, double* z, nint count)
        : ISimdKernel<double>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector, double>
            where TVector : unmanaged
        {
            nint lanes = TSimd.Count,
                last = count - lanes;
            if (last < 0)
            {
                RunShort();
                return;
            }

            // Two vectors at a time. The last ones overlap those before them, so no remainder is left.
            double* first = u,
                second = v,
                end = taps + (4 * pairs);
            for (nint at = 0; at < count; at += 2 * lanes)
            {
                nint i = Math.Min(at, last),
                    j = Math.Min(at + lanes, last);
                TVector yi = default,
                    zi = default,
                    yj = default,
                    zj = default;
                for (double* t = taps, p = first, q = second; t < end; t += 4, p++, q++)
                {
                    TVector ui = TSimd.Load(in p[i]),
                        vi = TSimd.Load(in q[i]),
                        uj = TSimd.Load(in p[j]),
                        vj = TSimd.Load(in q[j]);
                    TVector yu = TSimd.Create(t[0]),
                        yv = TSimd.Create(t[1]),
                        zu = TSimd.Create(t[2]),
                        zv = TSimd.Create(t[3]);
                    yi = TSimd.MultiplyAdd(yv, vi, TSimd.MultiplyAdd(yu, ui, yi));
                    zi = TSimd.MultiplyAdd(zv, vi, TSimd.MultiplyAdd(zu, ui, zi));
                    yj = TSimd.MultiplyAdd(yv, vj, TSimd.MultiplyAdd(yu, uj, yj));
                    zj = TSimd.MultiplyAdd(zv, vj, TSimd.MultiplyAdd(zu, uj, zj));
                }

                TSimd.Store(yi, ref y[i]);
                TSimd.Store(zi, ref z[i]);
                TSimd.Store(yj, ref y[j]);
                TSimd.Store(zj, ref z[j]);
            }
        }

        private void RunShort()
        {
            for (nint i = 0; i < count; i++)
            {
                y[i] = z[i] = 0;
                for (nint p = 0; p < pairs; p++)
                {
                    double* t = taps + (4 * p);
                    y[i] += (t[0] * u[i + p]) + (t[1] * v[i + p]);
                    z[i] += (t[2] * u[i + p]) + (t[3] * v[i + p]);
                }
            }
        }
    }
}
