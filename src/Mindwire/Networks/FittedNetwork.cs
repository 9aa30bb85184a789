using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Networks;

/// <summary>A trained network, whose outputs are the scores of the classes.</summary>
internal sealed class FittedNetwork(Network network, float[] parameters) : Transform(new ScoreShape(network.OutputLength))
{
    public static FittedNetwork Load(Network network, StageState state) =>
        new(network, state.Get<float>("parameters", network.ParameterCount));

    public override void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        using var values = new Scratch<float>(network.ValuesPerRow);
        input.CopyTo(values.Span);
        network.Forward(1, parameters, values.Span);
        Span<float> scores = network.Outputs(1, values.Span);

        // An input so large that the sums overflow speaks for no class.
        if (!Vectors.AllFinite(scores))
            scores.Clear();
        scores.CopyTo(output);
    }

    public override void Save(StageState state) => state.Set("parameters", parameters);
}
