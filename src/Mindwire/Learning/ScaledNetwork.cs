using Mindwire.Networks;
using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Learning;

/// <summary>A trained network behind the scaling of its input.</summary>
internal sealed class ScaledNetwork(RobustScaling scaling, FittedNetwork network) : Transform(network.Output)
{
    public RobustScaling Scaling => scaling;

    public FittedNetwork Network => network;

    public override void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        using var scaled = new Scratch<float>(input.Length);
        scaling.Apply(input, scaled.Span);
        network.Apply(scaled.Span, output);
    }

    public override void Save(StageState state)
    {
        scaling.Save(state);
        network.Save(state);
    }
}
