using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mindwire.Numerics;

/// <summary>
/// Operations on short vectors inside the kernels. Unlike TensorPrimitives they are optimised from the first call, and
/// their sums do not depend on the alignment of the data.
/// </summary>
internal static unsafe class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static T Dot<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where T : unmanaged, INumberBase<T>
    {
        Shape.Check(y.Length, 1, x.Length);
        T sum = T.Zero;
        fixed (T* left = x, right = y)
            Simd.Run<DotKernel<T>, T>(new(left, right, x.Length, &sum));
        return sum;
    }

    /// <summary>result = a·x + b·y. The result may be x or y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Combine<T>(T a, ReadOnlySpan<T> x, T b, ReadOnlySpan<T> y, Span<T> result)
        where T : unmanaged, INumberBase<T>
    {
        Shape.Check(x.Length, 1, result.Length);
        Shape.Check(y.Length, 1, result.Length);
        fixed (T* left = x, right = y, sum = result)
            Simd.Run<CombineKernel<T>, T>(new(a, left, b, right, sum, result.Length));
    }

    /// <summary>Multiplies finite values in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale<T>(Span<T> x, T factor)
        where T : unmanaged, INumberBase<T> => Combine(factor, x, T.Zero, x, x);

    /// <summary>Converts between float and double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convert<TFrom, TTo>(ReadOnlySpan<TFrom> source, Span<TTo> destination)
        where TFrom : INumberBase<TFrom>
        where TTo : INumberBase<TTo>
    {
        for (int i = 0; i < source.Length; i++)
            destination[i] = TTo.CreateTruncating(source[i]);
    }

    /// <summary>The sum of the diagonal of an n × n matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Trace<T>(ReadOnlySpan<T> matrix, int n)
        where T : INumberBase<T>
    {
        T sum = T.Zero;
        for (int i = 0; i < matrix.Length; i += n + 1)
            sum += matrix[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddToDiagonal<T>(Span<T> matrix, int n, T value)
        where T : INumberBase<T>
    {
        for (int i = 0; i < matrix.Length; i += n + 1)
            matrix[i] += value;
    }

    private readonly struct DotKernel<T>(T* x, T* y, nint length, T* result) : ISimdKernel<T>
        where T : unmanaged, INumberBase<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector, T>
            where TVector : unmanaged
        {
            T* left = x, right = y;
            nint lanes = TSimd.Count, i = 0;
            TVector even = default, odd = default;
            for (; i + 2 * lanes <= length; i += 2 * lanes)
            {
                even = TSimd.MultiplyAdd(TSimd.Load(in left[i]), TSimd.Load(in right[i]), even);
                odd = TSimd.MultiplyAdd(TSimd.Load(in left[i], lanes), TSimd.Load(in right[i], lanes), odd);
            }

            T sum = TSimd.Sum(TSimd.Add(even, odd));
            for (; i < length; i++)
                sum += left[i] * right[i];
            *result = sum;
        }
    }

    private readonly struct CombineKernel<T>(T a, T* x, T b, T* y, T* result, nint length) : ISimdKernel<T>
        where T : unmanaged, INumberBase<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector, T>
            where TVector : unmanaged
        {
            T* left = x, right = y, sum = result;
            nint i = 0, last = length - TSimd.Count;
            TVector first = TSimd.Create(a), second = TSimd.Create(b);
            for (; i <= last; i += TSimd.Count)
            {
                TVector scaled = TSimd.Multiply(second, TSimd.Load(in right[i]));
                TSimd.Store(TSimd.MultiplyAdd(first, TSimd.Load(in left[i]), scaled), ref sum[i]);
            }

            for (; i < length; i++)
                sum[i] = a * left[i] + b * right[i];
        }
    }
}
