using Mindwire.Numerics;

namespace Mindwire.Networks;

/// <summary>Connects every input to every unit. Its parameters are the weights, inputs × units, then the biases.</summary>
internal sealed class Dense(Extent input, int units) : Layer(input, new Extent(1, units))
{
    public override int ParameterCount => WeightCount + units;

    public override int WeightCount => checked(Input.Length * units);

    /// <summary>Uniform within the bound of Glorot and Bengio (2010).</summary>
    public override void Initialize(Span<float> parameters, Random random)
    {
        float bound = MathF.Sqrt(6f / (Input.Length + units));
        foreach (ref float parameter in parameters)
            parameter = bound * ((2 * random.NextSingle()) - 1);
    }

    public override void Forward(Pass pass)
    {
        ReadOnlySpan<float> weights = pass.Parameters[..WeightCount], biases = pass.Parameters[WeightCount..];
        for (int row = 0; row < pass.Rows; row++)
            biases.CopyTo(pass.Output[(row * units)..]);
        Gemm.Multiply(pass.Rows, units, Input.Length, pass.Input, weights, pass.Output, accumulate: true);
    }

    public override void Backward(
        Pass pass, ReadOnlySpan<float> outputGradient, Span<float> parameterGradient, Span<float> inputGradient)
    {
        Gemm.Multiply(Input.Length, units, pass.Rows, pass.Input, outputGradient, parameterGradient[..WeightCount], Transposed.A);
        Span<float> biasGradient = parameterGradient[WeightCount..];
        biasGradient.Clear();
        for (int row = 0; row < pass.Rows; row++)
            Vectors.AddScaled(1f, outputGradient.Slice(row * units, units), biasGradient);
        if (!inputGradient.IsEmpty)
            Gemm.Multiply(pass.Rows, Input.Length, units, outputGradient, pass.Parameters[..WeightCount], inputGradient, Transposed.B);
    }
}
