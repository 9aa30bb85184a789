using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Imagery;

/// <summary>A linear classifier on the tangent spaces of a filter bank.</summary>
/// <param name="space">The tangent spaces.</param>
/// <param name="gains">The factor of each covariance's features.</param>
/// <param name="weights">For each class, the weights of the scaled features. They suit anybody's own space, which makes them a prior.</param>
/// <param name="biases">One for each class.</param>
/// <param name="drift">Null where the training runs gave no way to tell drift from a command.</param>
internal sealed class FittedImagery(BankSpace space, float[] gains, float[] weights, float[] biases, Drift? drift)
    : Transform(new ScoreShape(biases.Length))
{
    public BankShape Input => space.Shape;

    public override Drift? Drift => drift;

    public static FittedImagery Load(BankShape input, int classCount, StageState state)
    {
        var space = new BankSpace(input, state.Get<float>("whiteners", input.Length));
        Drift? drift =
            !state.Arrays.ContainsKey("drift") ? null
            : state.Get<float>("drift", 4) is [> 0 and var inertia, > 0 and var limit, var kept, > 0 and var reach]
                ? new(state.Get<float>("resting", classCount), inertia, limit, kept, reach)
            : throw new InvalidDataException("its limits of drift are not above 0");
        return new FittedImagery(
            space,
            state.Get<float>("gains", input.Count),
            state.Get<float>("weights", classCount * space.Length),
            state.Get<float>("biases", classCount),
            drift
        );
    }

    public ReadOnlySpan<float> WeightsOf(int label) => weights.AsSpan(label * space.Length, space.Length);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        using var features = new Scratch<float>(space.Length);
        space.Map(input, features.Span);
        Score(features.Span, output);
    }

    /// <summary>The scores of a point of the tangent spaces, which is scaled in place.</summary>
    public void Score(Span<float> features, Span<float> scores)
    {
        for (int part = 0; part < gains.Length; part++)
            Vectors.Scale(features.Slice(part * space.PartLength, space.PartLength), gains[part]);
        for (int k = 0; k < biases.Length; k++)
            scores[k] = biases[k] + Vectors.Dot(features, WeightsOf(k));
    }

    public override void Save(StageState state)
    {
        state.Set("whiteners", space.Whiteners);
        state.Set("gains", gains);
        state.Set("weights", weights);
        state.Set("biases", biases);
        if (drift is null)
            return;
        state.Set("resting", drift.Resting);
        state.Set<float>("drift", [drift.Inertia, drift.Limit, drift.Kept, drift.Reach]);
    }
}
