namespace Mindwire.Networks;

/// <summary>
/// Connects every input to every unit. Its parameters are the weights, inputs × units, then the biases.
/// </summary>
internal sealed class Dense(Extent input, int units) : Affine(input, new Extent(1, units), input.Length)
{
    public override void Forward(Pass pass) => Multiply(pass.Parameters, pass.Input, pass.Output);

    public override void Backward(
        Pass pass,
        ReadOnlySpan<float> outputGradient,
        Span<float> parameterGradient,
        Span<float> inputGradient
    )
    {
        parameterGradient.Clear();
        AddParameterGradient(pass.Input, outputGradient, parameterGradient);
        if (!inputGradient.IsEmpty)
            WriteInputGradient(pass.Parameters, outputGradient, inputGradient);
    }
}
