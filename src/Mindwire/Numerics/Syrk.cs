using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Mindwire.Numerics;

/// <summary>Products that are symmetric, so that one triangle is enough to compute.</summary>
internal static unsafe class Syrk
{
    /// <summary>C (columns × columns) = AᵀA, exactly symmetric.</summary>
    public static void Gram<T>(ReadOnlySpan<T> a, int rows, int columns, Span<T> c)
        where T : unmanaged, INumberBase<T>
    {
        Shape.Check(a.Length, rows, columns);
        Shape.Check(c.Length, columns, columns);
        fixed (T* source = a, result = c)
        {
            new Product<T>(columns, columns, rows, new(source, 1, columns), new(source, columns), result, columns)
            { Symmetric = true }.Compute();
        }
    }

    /// <summary>Copies the upper triangle of an n × n matrix onto the lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mirror<T>(T* matrix, nint n, nint stride)
        where T : unmanaged
    {
        nint blocked = typeof(T) == typeof(float) && Sse.IsSupported ? n & ~3 : 0;
        for (nint row = 0; row < blocked; row += 4)
        {
            float* from = (float*)matrix + row, to = (float*)matrix + row * stride;
            for (nint column = 0; column < row; column += 4, from += 4 * stride, to += 4)
            {
                Vector128<float> a = Vector128.Load(from), b = Vector128.Load(from + stride);
                Vector128<float> c = Vector128.Load(from + 2 * stride), d = Vector128.Load(from + 3 * stride);
                Vector128<float> lowAc = Sse.UnpackLow(a, c), lowBd = Sse.UnpackLow(b, d);
                Vector128<float> highAc = Sse.UnpackHigh(a, c), highBd = Sse.UnpackHigh(b, d);
                Sse.UnpackLow(lowAc, lowBd).Store(to);
                Sse.UnpackHigh(lowAc, lowBd).Store(to + stride);
                Sse.UnpackLow(highAc, highBd).Store(to + 2 * stride);
                Sse.UnpackHigh(highAc, highBd).Store(to + 3 * stride);
            }
        }

        for (nint row = 1; row < n; row++)
        {
            for (nint column = row < blocked ? row & ~3 : 0; column < row; column++)
                matrix[row * stride + column] = matrix[column * stride + row];
        }
    }
}
