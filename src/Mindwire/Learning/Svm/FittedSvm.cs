using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Learning.Svm;

/// <summary>One machine for each pair of classes, in the order (0, 1), (0, 2), ..., over shared vectors.</summary>
/// <param name="classCount">The number of classes.</param>
/// <param name="vectors">The support vectors; for a linear kernel, each pair's weights.</param>
/// <param name="centre">The point that the kernel measures from.</param>
/// <param name="gamma">Null for a linear kernel.</param>
/// <param name="coefficients">For each pair, a weight for each vector.</param>
/// <param name="biases">One for each pair.</param>
/// <param name="slope">The log-odds for each unit of a decision value.</param>
internal sealed class FittedSvm(
    int classCount,
    float[][] vectors,
    float[] centre,
    double? gamma,
    double[] coefficients,
    double[] biases,
    double slope = 1
) : Transform(new ScoreShape(classCount))
{
    private readonly Kernel _kernel = new(
        new PointSet(vectors, gamma is null ? new float[centre.Length] : centre),
        gamma
    );

    public int Pairs => biases.Length;

    public static FittedSvm Load(DataShape input, int classCount, StageState state, bool isLinear)
    {
        float[][] vectors = [.. state.GetRows<float>("vectors", input.Length).Chunk(input.Length)];
        int pairs = classCount * (classCount - 1) / 2;
        return new FittedSvm(
            classCount,
            vectors,
            state.Get<float>("centre", input.Length),
            isLinear ? null : state.Get<double>("gamma", 1)[0],
            state.Get<double>("coefficients", pairs * vectors.Length),
            state.Get<double>("biases", pairs),
            state.Get<double>("slope", 1)[0]
        );
    }

    public FittedSvm WithSlope(double value) => new(classCount, vectors, centre, gamma, coefficients, biases, value);

    /// <summary>The decision value of each pair; above 0 for its first class.</summary>
    public void Decide(ReadOnlySpan<float> input, Span<double> decisions)
    {
        using var scratch = new Scratch<float>(vectors.Length + input.Length);
        Span<float> values = scratch.Span[..vectors.Length],
            centred = scratch.Span[vectors.Length..];
        if (gamma is null)
            Vectors.Combine<float>(1, input, -1, centre, centred);
        _kernel.Row(gamma is null ? centred : input, values);
        for (int pair = 0; pair < Pairs; pair++)
        {
            decisions[pair] =
                biases[pair] + Vectors.Dot(values, coefficients.AsSpan(pair * vectors.Length, vectors.Length));
        }
    }

    /// <summary>
    /// A class's probability is 1 / (1 + the sum of the odds against it in its pairs) (Price et al. 1994).
    /// </summary>
    public override void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        if (classCount == 2)
        {
            double decision = 0;
            Decide(input, new Span<double>(ref decision));
            (output[0], output[1]) = (0, (float)(-slope * decision));
            return;
        }

        using var scratch = new Scratch<double>(Pairs + classCount);
        Span<double> decisions = scratch.Span[..Pairs],
            against = scratch.Span[Pairs..];
        Decide(input, decisions);
        against.Clear();
        for (int first = 0, pair = 0; first < classCount; first++)
        {
            for (int second = first + 1; second < classCount; second++)
            {
                double odds = Math.Exp(Math.Clamp(slope * decisions[pair++], -600, 600));
                against[first] += 1 / odds;
                against[second] += odds;
            }

            output[first] = (float)-Math.Log(1 + against[first]);
        }
    }

    public override void Save(StageState state)
    {
        state.Set<float>("vectors", [.. vectors.SelectMany(vector => vector)]);
        state.Set("centre", centre);
        state.Set("coefficients", coefficients);
        state.Set("biases", biases);
        state.Set<double>("slope", [slope]);
        if (gamma is { } width)
            state.Set<double>("gamma", [width]);
    }
}
