using System.Runtime.CompilerServices;

namespace Mindwire.Numerics;

/// <summary>
/// Memory that starts on a cache line. A wide vector that straddles two lines takes twice as long to move.
/// </summary>
internal static unsafe class Aligned
{
    /// <summary>What <see cref="Within"/> gives up.</summary>
    public const int SpareFloats = LineBytes / sizeof(float);

    private const int LineBytes = 64;

    /// <summary>Cleared values that the collector never moves.</summary>
    public static ArraySegment<T> Of<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateArray<T>(length + (LineBytes / sizeof(T)), pinned: true);
        return new ArraySegment<T>(array, BytesToLine(ref array[0]) / sizeof(T), length);
    }

    /// <summary>The memory less its spare floats, from a line on unless it moves. Only speed depends on that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<float> Within(Span<float> memory) =>
        memory.Slice(BytesToLine(ref memory[0]) / sizeof(float), memory.Length - SpareFloats);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BytesToLine<T>(ref T start) => (int)(-(nint)Unsafe.AsPointer(ref start) & (LineBytes - 1));
}
