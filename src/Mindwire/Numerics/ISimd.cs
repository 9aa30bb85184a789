namespace Mindwire.Numerics;

/// <summary>
/// The operations of one vector width, so that a kernel is written once and compiled for each. Loads and stores are
/// unaligned and unchecked.
/// </summary>
internal interface ISimd<TVector, T>
    where TVector : unmanaged
    where T : unmanaged
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    static abstract TVector Create(T value);

    static abstract TVector Load(ref readonly T source, nint offset = 0);

    static abstract void Store(TVector value, ref T destination, nint offset = 0);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    /// <summary>a·b + c, fused where the hardware can. For float and double only.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    static abstract TVector Negate(TVector value);
}
