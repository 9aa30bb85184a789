namespace Mindwire.Networks;

/// <summary>
/// One step of a network. It is an immutable description: its parameters and all its memory are handed to it, so one
/// layer serves any number of threads.
/// </summary>
internal abstract class Layer(Extent input, Extent output)
{
    public Extent Input { get; } = input;

    public Extent Output { get; } = output;

    public virtual int ParameterCount => 0;

    /// <summary>How many of the parameters, from the first, are weights, to which the L2 penalty applies.</summary>
    public virtual int WeightCount => 0;

    public virtual void Initialize(Span<float> parameters, Random random)
    {
    }

    /// <summary>Writes the output of each row.</summary>
    public abstract void Forward(Pass pass);

    /// <summary>Writes the gradients of the parameters, summed over the rows, and of the input.</summary>
    /// <param name="pass">As <see cref="Forward"/> left it.</param>
    /// <param name="outputGradient">The gradient of the loss for each output.</param>
    /// <param name="parameterGradient">Laid out as the parameters.</param>
    /// <param name="inputGradient">Empty for the first layer, where nothing needs it.</param>
    public abstract void Backward(
        Pass pass, ReadOnlySpan<float> outputGradient, Span<float> parameterGradient, Span<float> inputGradient);
}

/// <summary>The size of one example between layers. Its channels lie side by side, step after step.</summary>
internal readonly record struct Extent(int Steps, int Channels)
{
    public int Length => Steps * Channels;
}

/// <summary>What one layer works on: its own parameters, and examples that lie one after the other.</summary>
internal readonly ref struct Pass(int rows, ReadOnlySpan<float> parameters, ReadOnlySpan<float> input, Span<float> output)
{
    public int Rows { get; } = rows;

    public ReadOnlySpan<float> Parameters { get; } = parameters;

    public ReadOnlySpan<float> Input { get; } = input;

    public Span<float> Output { get; } = output;
}
