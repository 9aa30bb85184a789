using System.Numerics;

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
        fixed (
            T* source = a,
                result = c
        )
        {
            new Product<T>(columns, columns, rows, new(source, 1, columns), new(source, columns), result, columns)
            {
                Symmetric = true,
            }.Compute();
        }
    }
}
