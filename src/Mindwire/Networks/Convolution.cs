using System.Runtime.CompilerServices;
using Mindwire.Numerics;

namespace Mindwire.Networks;

/// <summary>What a convolution does at the ends of its input.</summary>
internal enum Padding
{
    /// <summary>The kernel stays inside.</summary>
    Valid,

    /// <summary>Kernel − 1 steps of zeros are shared between the ends; the odd one goes last.</summary>
    Same,
}

/// <summary>
/// Slides filters along the steps, each over all channels. Its parameters are the weights, kernel × input channels ×
/// filters, then the biases. The windows are copied one below the other, which makes it a product of matrices.
/// </summary>
internal sealed class Convolution(
    Extent input,
    int filters,
    int kernel,
    int stride = 1,
    Padding padding = Padding.Valid
)
    : Affine(
        input,
        new Extent(((input.Steps - (padding == Padding.Same ? 1 : kernel)) / stride) + 1, filters),
        kernel * input.Channels
    )
{
    // So many windows stay in the second-level cache.
    private const int BlockWindows = 240;

    public int Kernel { get; } = kernel;

    public int Stride { get; } = stride;

    /// <summary>The steps of zeros before the input.</summary>
    public int PadBefore { get; } = padding == Padding.Same ? (kernel - 1) / 2 : 0;

    /// <summary>The steps of zeros after the input.</summary>
    public int PadAfter { get; } = padding == Padding.Same ? kernel / 2 : 0;

    private int WindowsLength => Output.Steps * Width;

    private int BlockRows => Math.Max(1, BlockWindows / Output.Steps);

    /// <summary>Whether the input is its own windows, one after the other.</summary>
    private bool IsTiled => Kernel == Stride && PadAfter == 0 && WindowsLength == Input.Length;

    public override void Forward(Pass pass)
    {
        using var memory = new Scratch<float>(BlockRows * WindowsLength);
        for (int row = 0; row < pass.Rows; row += BlockRows)
        {
            int rows = Math.Min(BlockRows, pass.Rows - row);
            Multiply(
                pass.Parameters,
                Windows(Input.Of(pass.Input, row, rows), memory.Span),
                Output.Of(pass.Output, row, rows)
            );
        }
    }

    public override void Backward(
        Pass pass,
        ReadOnlySpan<float> outputGradient,
        Span<float> parameterGradient,
        Span<float> inputGradient
    )
    {
        using var memory = new Scratch<float>(BlockRows * WindowsLength);
        parameterGradient.Clear();
        for (int row = 0; row < pass.Rows; row += BlockRows)
        {
            int rows = Math.Min(BlockRows, pass.Rows - row);
            ReadOnlySpan<float> gradient = Output.Of(outputGradient, row, rows);
            AddParameterGradient(Windows(Input.Of(pass.Input, row, rows), memory.Span), gradient, parameterGradient);
            if (inputGradient.IsEmpty)
                continue;
            Span<float> result = Input.Of(inputGradient, row, rows),
                windows = IsTiled ? result : memory.Span[..(rows * WindowsLength)];
            WriteInputGradient(pass.Parameters, gradient, windows);
            if (!IsTiled)
                Overlap(windows, result);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<float> Windows(ReadOnlySpan<float> examples, Span<float> memory)
    {
        if (IsTiled)
            return examples;
        int at = 0;
        for (int example = 0; example < examples.Length; example += Input.Length)
        {
            for (int step = 0; step < Output.Steps; step++, at += Width)
            {
                (int start, int skipped, int length) = Inside(step);
                if (length < Width)
                    memory.Slice(at, Width).Clear();
                examples.Slice(example + start, length).CopyTo(memory[(at + skipped)..]);
            }
        }

        return memory[..at];
    }

    /// <summary>Adds up each number of the windows where <see cref="Windows"/> took it from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Overlap(ReadOnlySpan<float> windows, Span<float> examples)
    {
        examples.Clear();
        for (int example = 0, at = 0; example < examples.Length; example += Input.Length)
        {
            for (int step = 0; step < Output.Steps; step++, at += Width)
            {
                (int start, int skipped, int length) = Inside(step);
                Vectors.AddScaled(1f, windows.Slice(at + skipped, length), examples[(example + start)..]);
            }
        }
    }

    /// <summary>
    /// The part of a step's window that is not padding: its place in the example and in the window, and its length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Start, int Skipped, int Length) Inside(int step)
    {
        int first = ((step * Stride) - PadBefore) * Input.Channels,
            start = Math.Max(first, 0);
        return (start, start - first, Math.Min(first + Width, Input.Length) - start);
    }
}
