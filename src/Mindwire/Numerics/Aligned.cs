using System.Runtime.CompilerServices;

namespace Mindwire.Numerics;

/// <summary>Memory that starts on a cache line. A wide vector that straddles two lines takes twice as long to move.</summary>
internal static unsafe class Aligned
{
    private const int LineBytes = 64;

    /// <summary>Cleared values that the collector never moves.</summary>
    public static ArraySegment<T> Of<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateArray<T>(length + (LineBytes / sizeof(T)), pinned: true);
        int past = (int)((nuint)Unsafe.AsPointer(ref array[0]) % LineBytes);
        return new ArraySegment<T>(array, (LineBytes - past) % LineBytes / sizeof(T), length);
    }
}
