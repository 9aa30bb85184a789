using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Decoding;

/// <summary>
/// The amplitudes that each filtered channel had in training, with a wide margin. A window beyond them, from a loose
/// electrode or a clenched jaw, is unlike anything that the classifier knows, however sure it may claim to be.
/// </summary>
/// <param name="Least">For each channel, the RMS below which it is flat.</param>
/// <param name="Most">For each channel, the RMS above which it is disturbed.</param>
internal sealed record SignalLimits(float[] Least, float[] Most)
{
    // The shares of the training windows that count as weak, and as no more than strong.
    private const double Weak = 0.05;
    private const double Strong = 0.98;

    private const float FlatShare = 0.05f;
    private const float Headroom = 3;

    // Below this RMS in µV a channel was already flat in training, so it may stay flat.
    private const float Silence = 1e-3f;

    /// <summary>Learns from the training windows as <see cref="Amplitudes"/> gives them.</summary>
    public static SignalLimits Fit(float[][] amplitudes)
    {
        int channels = amplitudes[0].Length / 2;
        var limits = new SignalLimits(new float[channels], new float[channels]);
        for (int c = 0; c < channels; c++)
        {
            float weak = Percentile(c, Weak);
            limits.Least[c] = weak > Silence ? FlatShare * weak : 0;
            limits.Most[c] = Headroom * Math.Max(Percentile(channels + c, Strong), Silence);
        }

        return limits;

        float Percentile(int column, double share) =>
            amplitudes.Select(row => row[column]).Order().ElementAt((int)Math.Round(share * (amplitudes.Length - 1)));
    }

    /// <summary>Judges one window from its <see cref="Amplitudes"/>, and names the channel at fault, or -1.</summary>
    public (DecisionStatus Status, int Channel) Judge(ReadOnlySpan<float> amplitudes)
    {
        for (int c = 0; c < Least.Length; c++)
        {
            if (!(amplitudes[Least.Length + c] <= Most[c]))
                return (DecisionStatus.Artefact, c);
            if (amplitudes[c] < Least[c])
                return (DecisionStatus.FlatSignal, c);
        }

        return (DecisionStatus.Ok, -1);
    }

    /// <summary>
    /// The lowest RMS of each channel over the quarter seconds of a window, then the highest. Short pieces, counted
    /// from the window's end, make a fault show at once and not only when it fills the window.
    /// </summary>
    public sealed class Amplitudes(SignalShape window)
        : Transform(new FeatureShape(2 * window.Layout.Channels.Count, i => $"amplitude {i + 1}"))
    {
        private readonly int _piece = (int)Math.Min(window.Samples, Math.Max(8, window.Layout.SamplesIn(0.25)));

        public override void Apply(ReadOnlySpan<float> input, Span<float> output)
        {
            int n = window.Layout.Channels.Count;
            using var work = new Scratch<double>(3 * n);
            Span<double> mean = work.Span[..n],
                power = work.Span.Slice(n, n),
                centred = work.Span[(2 * n)..];
            output[..n].Fill(float.PositiveInfinity);
            output[n..].Clear();
            for (int end = window.Samples; end >= _piece; end -= _piece)
            {
                work.Span.Clear();
                for (int i = end - _piece; i < end; i++)
                    Vectors.AddScaled(1.0 / _piece, input.Slice(i * n, n), mean);
                for (int i = end - _piece; i < end; i++)
                {
                    Vectors.Subtract(input.Slice(i * n, n), mean, centred);
                    Vectors.AddSquares<double>(1.0 / _piece, centred, power);
                }

                for (int c = 0; c < n; c++)
                {
                    output[c] = Math.Min(output[c], (float)Math.Sqrt(power[c]));
                    output[n + c] = Math.Max(output[n + c], (float)Math.Sqrt(power[c]));
                }
            }
        }
    }
}
