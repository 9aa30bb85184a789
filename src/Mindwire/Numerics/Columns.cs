using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mindwire.Numerics;

/// <summary>Arithmetic on row-major matrices of one size, with one sum or coefficient for each column.</summary>
internal static unsafe class Columns
{
    // So many rows stay in the first-level cache while their columns are visited.
    private const int BlockRows = 16;

    /// <summary>sums += Σ x, down each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSums(ReadOnlySpan<float> x, Span<float> sums)
    {
        int width = sums.Length,
            whole = Whole(width);
        fixed (
            float* xs = x,
                result = sums
        )
        {
            for (nint top = 0, length = x.Length / width * width; top < length; top += BlockRows * width)
            {
                nint end = Math.Min(top + (BlockRows * width), length),
                    c = 0;
                for (; c < whole; c += Vector<float>.Count)
                {
                    Vector<float> sum = default;
                    for (nint i = top + c; i < end; i += width)
                        sum += At(xs + i);
                    At(result + c) += sum;
                }

                for (; c < width; c++)
                {
                    float sum = 0;
                    for (nint i = top + c; i < end; i += width)
                        sum += xs[i];
                    result[c] += sum;
                }
            }
        }
    }

    /// <summary>sums += Σ (x − xCentres)·(y − yCentres), down each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(
        ReadOnlySpan<float> x,
        ReadOnlySpan<float> xCentres,
        ReadOnlySpan<float> y,
        ReadOnlySpan<float> yCentres,
        Span<float> sums
    )
    {
        int width = sums.Length,
            whole = Whole(width);
        fixed (
            float* xs = x,
                ys = y[..x.Length],
                a = xCentres[..width],
                b = yCentres[..width],
                result = sums
        )
        {
            for (nint top = 0, length = x.Length / width * width; top < length; top += BlockRows * width)
            {
                nint end = Math.Min(top + (BlockRows * width), length),
                    c = 0;
                for (; c < whole; c += Vector<float>.Count)
                {
                    Vector<float> sum = default,
                        xCentre = At(a + c),
                        yCentre = At(b + c);
                    for (nint i = top + c; i < end; i += width)
                        sum += (At(xs + i) - xCentre) * (At(ys + i) - yCentre);
                    At(result + c) += sum;
                }

                for (; c < width; c++)
                {
                    for (nint i = top + c; i < end; i += width)
                        result[c] += (xs[i] - a[c]) * (ys[i] - b[c]);
                }
            }
        }
    }

    /// <summary>sums += Σ x·y, down each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(ReadOnlySpan<float> x, ReadOnlySpan<float> y, Span<float> sums)
    {
        nint width = sums.Length,
            length = x.Length / sums.Length * width,
            c = 0;
        fixed (
            float* xs = x,
                ys = y[..x.Length],
                result = sums
        )
        {
            for (; c + Vector<float>.Count <= width; c += Vector<float>.Count)
            {
                Vector<float> sum = default;
                for (nint i = c; i < length; i += width)
                    sum += At(xs + i) * At(ys + i);
                At(result + c) += sum;
            }

            for (; c < width; c++)
            {
                for (nint i = c; i < length; i += width)
                    result[c] += xs[i] * ys[i];
            }
        }
    }

    /// <summary>result = x·factors + offsets, in each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(
        ReadOnlySpan<float> x,
        ReadOnlySpan<float> factors,
        ReadOnlySpan<float> offsets,
        Span<float> result
    )
    {
        int width = factors.Length,
            whole = Whole(width);
        fixed (
            float* xs = x,
                a = factors,
                b = offsets[..width],
                results = result[..x.Length]
        )
        {
            for (nint row = 0; row + width <= x.Length; row += width)
            {
                nint c = 0;
                for (; c < whole; c += Vector<float>.Count)
                    At(results + row + c) = (At(xs + row + c) * At(a + c)) + At(b + c);
                for (; c < width; c++)
                    results[row + c] = (xs[row + c] * a[c]) + b[c];
            }
        }
    }

    /// <summary>result = x·xFactors + y·yFactors + offsets, in each row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(
        ReadOnlySpan<float> x,
        ReadOnlySpan<float> xFactors,
        ReadOnlySpan<float> y,
        ReadOnlySpan<float> yFactors,
        ReadOnlySpan<float> offsets,
        Span<float> result
    )
    {
        int width = offsets.Length,
            whole = Whole(width);
        fixed (
            float* xs = x,
                ys = y[..x.Length],
                a = xFactors[..width],
                b = yFactors[..width],
                d = offsets,
                results = result[..x.Length]
        )
        {
            for (nint row = 0; row + width <= x.Length; row += width)
            {
                nint c = 0;
                for (; c < whole; c += Vector<float>.Count)
                    At(results + row + c) = (At(xs + row + c) * At(a + c)) + (At(ys + row + c) * At(b + c)) + At(d + c);
                for (; c < width; c++)
                    results[row + c] = (xs[row + c] * a[c]) + (ys[row + c] * b[c]) + d[c];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(int width) => width - (width % Vector<float>.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector<float> At(float* address) => ref *(Vector<float>*)address;
}
