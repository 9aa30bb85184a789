using Mindwire.Stages;

namespace Mindwire.Networks;

/// <summary>The memory in which one thread takes up to <paramref name="capacity"/> rows of a batch forward and back.</summary>
internal sealed class Shard(Network network, int capacity)
{
    private readonly float[] _values = new float[capacity * network.ValuesPerRow];
    private readonly float[] _valueGradients = new float[capacity * network.ValuesPerRow];

    /// <summary>The weighted sum of the last rows' losses.</summary>
    public double Loss { get; private set; }

    /// <summary>The gradient of <see cref="Loss"/> for each parameter.</summary>
    public float[] Gradient { get; } = new float[network.ParameterCount];

    /// <summary>Runs the examples at <paramref name="indexes"/>, each with the weight of its class.</summary>
    public void Run(float[] parameters, Examples examples, ReadOnlySpan<int> indexes, float[] weights)
    {
        int rows = indexes.Length, classes = network.OutputLength;
        for (int row = 0; row < rows; row++)
            examples.Rows[indexes[row]].CopyTo(_values, row * network.InputLength);
        network.Forward(rows, parameters, _values);

        Span<float> scores = network.Outputs(rows, _values), gradients = network.Outputs(rows, _valueGradients);
        double loss = 0;
        for (int row = 0; row < rows; row++)
        {
            int label = examples.Labels[indexes[row]];
            loss += CrossEntropy.Of(scores.Slice(row * classes, classes), label, weights[label], gradients.Slice(row * classes, classes));
        }

        Loss = loss;
        network.Backward(rows, parameters, _values, _valueGradients, Gradient);
    }
}
