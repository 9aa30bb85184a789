using Mindwire.Pipelines;
using Mindwire.Stages;

namespace Mindwire.Evaluation;

/// <summary>
/// One kind of signal: a plan that standardises its features before the classifier, and what the plan's head made of
/// the trials.
/// </summary>
internal sealed record Modality(Plan Plan, Examples Examples);

/// <summary>
/// Takes a row that holds several modalities one after the other, and gives the features of all. Each modality gets
/// the same total variance, so that the one with more features does not drown the other.
/// </summary>
internal sealed class JoinedFeatures(int[] inputLengths, Chain[] chains)
    : Transform(Join([.. chains.Select(chain => chain.Output)]))
{
    /// <summary>The trials with the rows of the modalities side by side.</summary>
    public static Examples Rows(Modality[] sides) =>
        sides[0].Examples with
        {
            Shape = new FeatureShape(sides.Sum(side => side.Examples.Shape.Length), index => Words.Number(index + 1)),
            Rows =
            [
                .. sides[0].Examples.Rows.Select((_, i) => sides.SelectMany(side => side.Examples.Rows[i]).ToArray()),
            ],
        };

    /// <summary>Fits each modality's features on its share of such rows, and then the ending on all of them.</summary>
    public static Transform Fit(Modality[] sides, Pipeline ending, Examples training, FitContext context)
    {
        int[] lengths = Array.ConvertAll(sides, side => side.Examples.Shape.Length);
        var chains = new Chain[sides.Length];
        for (int s = 0, start = 0; s < sides.Length; start += lengths[s++])
        {
            Range own = start..(start + lengths[s]);
            Examples part = training with
            {
                Shape = sides[s].Examples.Shape,
                Rows = Array.ConvertAll(training.Rows, row => row[own]),
            };
            chains[s] = sides[s].Plan.FitFeatures(part, context with { Progress = null });
        }

        var joined = new JoinedFeatures(lengths, chains);
        var plan = new Plan(ending, joined.Output);
        Examples features = training with
        {
            Shape = plan.Head.Output,
            Rows = plan.Head.ApplyAll(joined.ApplyAll(training.Rows)),
        };
        return new Fitted(joined, plan.Head.Then(plan.FitTail(features, context)));
    }

    public override void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        for (int s = 0; s < chains.Length; s++)
        {
            Span<float> features = output[..chains[s].Output.Length];
            chains[s].Apply(input[..inputLengths[s]], features);
            float weight = MathF.Sqrt((float)Output.Length / (chains.Length * features.Length));
            foreach (ref float feature in features)
                feature *= weight;
            input = input[inputLengths[s]..];
            output = output[features.Length..];
        }
    }

    private static FeatureShape Join(DataShape[] shapes) =>
        shapes
            .Cast<FeatureShape>()
            .Aggregate(
                (first, second) =>
                    new FeatureShape(first.Length + second.Length, i =>
                        i < first.Length ? first.NameOf(i) : second.NameOf(i - first.Length)
                    )
            );

    private sealed class Fitted(JoinedFeatures joined, Chain ending) : Transform(ending.Output)
    {
        public override void Apply(ReadOnlySpan<float> input, Span<float> output)
        {
            using var features = new Numerics.Scratch<float>(joined.Output.Length);
            joined.Apply(input, features.Span);
            ending.Apply(features.Span, output);
        }
    }
}
