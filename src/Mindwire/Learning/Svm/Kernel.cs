using System.Runtime.CompilerServices;
using Mindwire.Numerics;

namespace Mindwire.Learning.Svm;

/// <summary>
/// The likeness of a row to each of some points: exp(−gamma·distance²), or their product where gamma is null.
/// </summary>
internal sealed class Kernel(PointSet points, double? gamma)
{
    // Further down, exp gives subnormal numbers, which are slow and count for nothing.
    private const float LeastExponent = -80;

    public int Count => points.Count;

    public double Diagonal(int index) => gamma is null ? points.NormOf(index) : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Row(ReadOnlySpan<float> row, Span<float> values)
    {
        if (gamma is null)
        {
            points.Products(row, values);
            return;
        }

        float norm = points.Distances(row, values);
        Vectors.ScaleWithin(values, (float)-gamma, (float)-gamma * norm, LeastExponent, 0);
        Exponential.Of(values);
    }
}
