using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Learning;

/// <summary>A fitted linear classifier: score k is weights[k]·x + biases[k].</summary>
/// <param name="weights">One row of weights a class.</param>
/// <param name="biases">One bias a class.</param>
internal sealed class LinearScores(double[] weights, double[] biases) : Transform(new ScoreShape(biases.Length))
{
    public static LinearScores Load(DataShape input, int classCount, StageState state) =>
        new(state.Get<double>("weights", classCount * input.Length), state.Get<double>("biases", classCount));

    public override void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        // Scores are relative to the first class, so that a large shared part costs them no precision as floats.
        double first = 0;
        for (int k = 0; k < biases.Length; k++)
        {
            double score = biases[k] + Vectors.Dot(input, weights.AsSpan(k * input.Length, input.Length));
            first = k == 0 ? score : first;
            output[k] = (float)(score - first);
        }
    }

    public override void Save(StageState state)
    {
        state.Set("weights", weights);
        state.Set("biases", biases);
    }
}
