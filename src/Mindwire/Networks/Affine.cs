using Mindwire.Numerics;

namespace Mindwire.Networks;

/// <summary>
/// A layer that makes each step of its output from <paramref name="width"/> inputs. Its parameters are the weights,
/// width × output channels, then a bias for each output channel if it has any.
/// </summary>
internal abstract class Affine(Extent input, Extent output, int width) : Layer(input, output)
{
    public bool HasBias { get; init; } = true;

    /// <summary>The greatest length that training allows the weights of one output channel.</summary>
    public float MaxNorm { get; init; } = float.PositiveInfinity;

    public override int ParameterCount => WeightCount + (HasBias ? Units : 0);

    public override int WeightCount => checked(Width * Units);

    protected int Width { get; } = width;

    protected int Units => Output.Channels;

    public override void Initialize(Span<float> parameters, Random random) => Glorot(parameters, Width + Units, random);

    public override void Constrain(Span<float> parameters)
    {
        if (float.IsPositiveInfinity(MaxNorm))
            return;
        using var memory = new Scratch<float>(2 * Units);
        memory.Span.Clear();
        Span<float> weights = parameters[..WeightCount],
            factors = memory.Span[..Units];
        Columns.AddProducts(weights, weights, factors);
        foreach (ref float factor in factors)
            factor = MathF.Min(1, MaxNorm / MathF.Sqrt(factor));
        Columns.Scale(weights, factors, memory.Span[Units..], weights);
    }

    /// <summary>Writes the output step of each run of <see cref="Width"/> inputs.</summary>
    protected void Multiply(ReadOnlySpan<float> parameters, ReadOnlySpan<float> inputs, Span<float> outputs)
    {
        if (HasBias)
        {
            parameters[WeightCount..].CopyTo(outputs);
            for (int filled = Units; filled < outputs.Length; filled *= 2)
                outputs[..Math.Min(filled, outputs.Length - filled)].CopyTo(outputs[filled..]);
        }

        Gemm.Multiply(
            inputs.Length / Width,
            Units,
            Width,
            inputs,
            parameters[..WeightCount],
            outputs,
            accumulate: HasBias
        );
    }

    protected void AddParameterGradient(
        ReadOnlySpan<float> inputs,
        ReadOnlySpan<float> outputGradient,
        Span<float> gradient
    )
    {
        Gemm.Multiply(
            Width,
            Units,
            inputs.Length / Width,
            inputs,
            outputGradient,
            gradient[..WeightCount],
            Transposed.A,
            accumulate: true
        );
        if (HasBias)
            Columns.AddSums(outputGradient, gradient[WeightCount..]);
    }

    protected void WriteInputGradient(
        ReadOnlySpan<float> parameters,
        ReadOnlySpan<float> outputGradient,
        Span<float> gradient
    ) =>
        Gemm.Multiply(
            gradient.Length / Width,
            Width,
            Units,
            outputGradient,
            parameters[..WeightCount],
            gradient,
            Transposed.B
        );
}
