using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Networks;

/// <summary>
/// The memory in which one thread takes up to <paramref name="capacity"/> rows of a batch forward and back.
/// </summary>
internal sealed class Shard(Network network, int capacity)
{
    private readonly ArraySegment<float> _values = Aligned.Of<float>(capacity * network.ValuesPerRow);
    private readonly ArraySegment<float> _valueGradients = Aligned.Of<float>(capacity * network.GradientsPerRow);
    private readonly float[] _scores = new float[network.ClassCount];
    private readonly float[] _scoreGradient = new float[network.ClassCount];

    /// <summary>The weighted sum of the last rows' losses.</summary>
    public double Loss { get; private set; }

    /// <summary>The gradient of <see cref="Loss"/> for each parameter.</summary>
    public float[] Gradient { get; } = new float[network.ParameterCount];

    /// <summary>Runs the examples at <paramref name="indexes"/>, each with the weight of its class.</summary>
    public void Run(float[] parameters, Examples examples, ReadOnlySpan<int> indexes, float[] weights, long seed = 0)
    {
        int rows = indexes.Length,
            outputs = network.OutputLength;
        for (int row = 0; row < rows; row++)
            examples.Rows[indexes[row]].CopyTo(_values.AsSpan(row * network.InputLength));
        network.Forward(rows, parameters, _values, seed, Gradient);

        Span<float> gradients = network.OutputGradient(network.Layers.Count - 1, rows, _valueGradients);
        double loss = 0;
        for (int row = 0; row < rows; row++)
        {
            int label = examples.Labels[indexes[row]];
            network.ReadScores(rows, _values, row, _scores);
            loss += CrossEntropy.Of(_scores, label, weights[label], _scoreGradient);
            _scoreGradient.AsSpan(^outputs..).CopyTo(gradients[(row * outputs)..]);
        }

        Loss = loss;
        network.Backward(rows, parameters, _values, seed, _valueGradients, Gradient);
    }
}
