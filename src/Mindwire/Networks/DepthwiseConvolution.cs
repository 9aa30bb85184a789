using System.Runtime.CompilerServices;
using Mindwire.Numerics;

namespace Mindwire.Networks;

/// <summary>
/// Filters each channel by itself, with <see cref="Padding.Same"/> and no bias. Channel c has the filter
/// c / <paramref name="sharing"/>. Its parameters are the weights, kernel × filters.
/// </summary>
internal sealed class DepthwiseConvolution(Extent extent, int kernel, int sharing = 1) : Layer(extent, extent)
{
    public int Kernel { get; } = kernel;

    /// <summary>How many neighbouring channels have the same filter. It divides the channels.</summary>
    public int Sharing { get; } = sharing;

    /// <summary>The steps of zeros before the input.</summary>
    public int PadBefore => (Kernel - 1) / 2;

    /// <summary>The steps of zeros after the input.</summary>
    public int PadAfter => Kernel / 2;

    public override int ParameterCount => WeightCount;

    public override int WeightCount => Kernel * Input.Channels / Sharing;

    public override void Initialize(Span<float> parameters, Random random) => Glorot(parameters, 2 * Kernel, random);

    public override void Forward(Pass pass)
    {
        using var taps = new Scratch<float>(Kernel * Input.Channels);
        Spread(pass.Parameters, reversed: false, taps.Span);
        pass.Output.Clear();
        for (int row = 0; row < pass.Rows; row++)
            Correlate(Input.Of(pass.Input, row), PadBefore, taps.Span, Output.Of(pass.Output, row));
    }

    public override void Backward(
        Pass pass,
        ReadOnlySpan<float> outputGradient,
        Span<float> parameterGradient,
        Span<float> inputGradient
    )
    {
        using var taps = new Scratch<float>(Kernel * Input.Channels);
        taps.Span.Clear();
        for (int row = 0; row < pass.Rows; row++)
            Correlate(Input.Of(pass.Input, row), PadBefore, Output.Of(outputGradient, row), taps.Span);
        parameterGradient.Clear();
        for (int i = 0; i < taps.Span.Length; i++)
            parameterGradient[i / Sharing] += taps.Span[i];

        Spread(pass.Parameters, reversed: true, taps.Span);
        inputGradient.Clear();
        for (int row = 0; row < inputGradient.Length / Input.Length; row++)
            Correlate(Output.Of(outputGradient, row), PadAfter, taps.Span, Input.Of(inputGradient, row));
    }

    /// <summary>Writes a filter for every channel, kernel × channels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(ReadOnlySpan<float> weights, bool reversed, Span<float> taps)
    {
        int channels = Input.Channels;
        for (int k = 0; k < Kernel; k++)
        {
            for (int c = 0; c < channels; c++)
                taps[((reversed ? Kernel - 1 - k : k) * channels) + c] = weights[((k * channels) + c) / Sharing];
        }
    }

    /// <summary>sums[t] += Σ signal[t + k − pad]·taps[k], in each channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correlate(ReadOnlySpan<float> signal, int pad, ReadOnlySpan<float> taps, Span<float> sums)
    {
        int channels = Input.Channels;
        for (int at = 0; at < sums.Length; at += channels)
        {
            int first = at - (pad * channels),
                start = Math.Max(first, 0),
                end = Math.Min(first + taps.Length, signal.Length);
            if (start < end)
                Columns.AddProducts(signal[start..end], taps[(start - first)..], sums.Slice(at, channels));
        }
    }
}
