using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Networks;

/// <summary>A trained network, whose outputs are the scores of the classes.</summary>
internal sealed class FittedNetwork(Network network, float[] parameters) : Transform(new ScoreShape(network.ClassCount))
{
    private const int BatchRows = 16;

    public Network Network => network;

    /// <summary>See <see cref="Network.ParametersOf"/>.</summary>
    public ReadOnlySpan<float> Parameters => parameters;

    public static FittedNetwork Load(Network network, StageState state) =>
        new(network, state.Get<float>("parameters", network.ParameterCount));

    public override void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        using var values = new Scratch<float>(network.ValuesPerRow);
        input.CopyTo(values.Span);
        network.Forward(1, parameters, values.Span);
        Span<float> scores = output[..network.ClassCount];
        network.ReadScores(1, values.Span, 0, scores);

        // An input so large that the sums overflow speaks for no class.
        if (!Vectors.AllFinite(scores))
            scores.Clear();
    }

    /// <summary>The mean loss, each example with the weight of its class (null for all alike), and the share classified rightly.</summary>
    public (double Loss, double Accuracy) Measure(
        Examples examples,
        float[]? classWeights = null,
        CancellationToken cancellation = default
    )
    {
        (double Loss, int Correct)[] batches = Work.Map(
            (examples.Count + BatchRows - 1) / BatchRows,
            i => MeasureBatch(examples, i * BatchRows, classWeights),
            cancellation
        );
        double weight = examples.Labels.Sum(label => (double)(classWeights?[label] ?? 1));
        return (
            batches.Sum(batch => batch.Loss) / weight,
            (double)batches.Sum(batch => batch.Correct) / examples.Count
        );
    }

    public override void Save(StageState state) => state.Set("parameters", parameters);

    private (double Loss, int Correct) MeasureBatch(Examples examples, int first, float[]? classWeights)
    {
        int rows = Math.Min(BatchRows, examples.Count - first);
        using var values = new Scratch<float>(rows * network.ValuesPerRow);
        using Scratch<float> scores = new(network.ClassCount),
            gradient = new(network.ClassCount);
        for (int row = 0; row < rows; row++)
            examples.Rows[first + row].CopyTo(values.Span[(row * network.InputLength)..]);
        network.Forward(rows, parameters, values.Span);

        (double loss, int correct) = (0, 0);
        for (int row = 0; row < rows; row++)
        {
            int label = examples.Labels[first + row];
            network.ReadScores(rows, values.Span, row, scores.Span);
            loss += CrossEntropy.Of(scores.Span, label, classWeights?[label] ?? 1, gradient.Span);
            correct += Scores.Best<float>(scores.Span) == label ? 1 : 0;
        }

        return (loss, correct);
    }
}
