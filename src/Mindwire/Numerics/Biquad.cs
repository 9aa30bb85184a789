using System.Runtime.CompilerServices;

namespace Mindwire.Numerics;

/// <summary>A second-order filter section, (B0 + B1·z⁻¹ + B2·z⁻²) / (1 + A1·z⁻¹ + A2·z⁻²).</summary>
internal readonly unsafe record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    /// <summary>The factor by which a constant passes.</summary>
    public double ConstantGain => (B0 + B1 + B2) / (1 + A1 + A2);

    /// <summary>
    /// Filters frames in place, with neighbouring channels in the lanes of a vector (transposed form II).
    /// </summary>
    /// <param name="frames">Whole frames.</param>
    /// <param name="state">The first delay of each channel, then the second. It carries over to the next call.</param>
    public void Filter(Span<double> frames, Span<double> state)
    {
        int channels = state.Length / 2;
        Shape.Check(frames.Length, frames.Length / channels, channels);
        fixed (
            double* values = frames,
                delays = state
        )
        {
            Simd.Run<Kernel, double>(new(this, values, frames.Length, delays, channels));
        }
    }

    private readonly struct Kernel(Biquad section, double* frames, nint length, double* state, nint channels)
        : ISimdKernel<double>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : struct, ISimd<TVector, double>
            where TVector : unmanaged
        {
            Biquad q = section;
            TVector b0 = TSimd.Create(q.B0),
                b1 = TSimd.Create(q.B1),
                b2 = TSimd.Create(q.B2);
            TVector a1 = TSimd.Create(-q.A1),
                a2 = TSimd.Create(-q.A2);
            nint n = channels,
                whole = n - (n % TSimd.Count);
            double* first = state,
                second = state + n;
            for (double* frame = frames, end = frames + length; frame < end; frame += n)
            {
                nint c = 0;
                for (; c < whole; c += TSimd.Count)
                {
                    TVector x = TSimd.Load(in frame[c]);
                    TVector y = TSimd.MultiplyAdd(b0, x, TSimd.Load(in first[c]));
                    TSimd.Store(
                        TSimd.MultiplyAdd(a1, y, TSimd.MultiplyAdd(b1, x, TSimd.Load(in second[c]))),
                        ref first[c]
                    );
                    TSimd.Store(TSimd.MultiplyAdd(a2, y, TSimd.Multiply(b2, x)), ref second[c]);
                    TSimd.Store(y, ref frame[c]);
                }

                for (; c < n; c++)
                {
                    double x = frame[c],
                        y = (q.B0 * x) + first[c];
                    first[c] = (q.B1 * x) + second[c] - (q.A1 * y);
                    second[c] = (q.B2 * x) - (q.A2 * y);
                    frame[c] = y;
                }
            }
        }
    }
}
