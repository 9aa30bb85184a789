using System.Buffers;
using System.Runtime.CompilerServices;
using Mindwire.Numerics;

namespace Mindwire.Learning;

/// <summary>Points laid out so that one product gives a row's distances to all of them. Immutable.</summary>
internal sealed class PointSet
{
    // Up to this length a row is centred on the stack, which is quicker than renting.
    private const int MostOnStack = 512;

    private readonly float[] _centre;
    private readonly float[] _columns;
    private readonly float[] _norms;

    /// <param name="rows">The points.</param>
    /// <param name="centre">Subtracted from all rows first, so that an offset costs the products no precision.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PointSet(IReadOnlyList<float[]> rows, float[] centre)
    {
        int d = centre.Length;
        Count = rows.Count;
        _centre = centre;
        _columns = GC.AllocateUninitializedArray<float>(d * Count);
        _norms = new float[Count];
        using var centred = new Scratch<float>(d * Count);
        for (int i = 0; i < Count; i++)
            _norms[i] = Centre(rows[i], centred.Span.Slice(i * d, d));
        Transposition.Interleave(centred.Span, d, Count, _columns);
    }

    public int Count { get; }

    /// <summary>The squared distance of a point from the centre.</summary>
    public float NormOf(int index) => _norms[index];

    /// <summary>The product of a row with each point, both centred. Returns the row's own squared length.</summary>
    public float Products(ReadOnlySpan<float> row, Span<float> products)
    {
        float[]? rented = row.Length > MostOnStack ? ArrayPool<float>.Shared.Rent(row.Length) : null;
        Span<float> centred = rented is null ? stackalloc float[row.Length] : rented.AsSpan(0, row.Length);
        float norm = Centre(row, centred);
        Gemm.Multiply<float>(1, Count, row.Length, centred, _columns, products);
        if (rented is not null)
            ArrayPool<float>.Shared.Return(rented);
        return norm;
    }

    /// <summary>The squared distance of a row to each point, less the returned constant.</summary>
    public float Distances(ReadOnlySpan<float> row, Span<float> distances)
    {
        float norm = Products(row, distances);
        Vectors.Combine<float>(-2, distances, 1, _norms, distances);
        return norm;
    }

    private float Centre(ReadOnlySpan<float> row, Span<float> centred)
    {
        Vectors.Combine<float>(1, row, -1, _centre, centred);
        return Vectors.Dot<float>(centred, centred);
    }
}
