using System.Runtime.CompilerServices;

namespace Mindwire.Numerics;

/// <summary>The length check that stands between a caller's spans and the unchecked kernels.</summary>
internal static class Shape
{
    /// <summary>Throws unless there are exactly rows × columns values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Check(
        int length,
        int rows,
        int columns,
        [CallerArgumentExpression(nameof(length))] string name = ""
    )
    {
        if (rows < 0 || columns < 0 || length != (long)rows * columns)
            Fail(length, rows, columns, name);
    }

    private static void Fail(int length, int rows, int columns, string name) =>
        throw new ArgumentException($"{name} is {length}, but must be {rows} × {columns}.");
}
