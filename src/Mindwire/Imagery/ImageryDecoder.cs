using Mindwire.Numerics;
using Mindwire.Signals;
using Mindwire.Stages;

namespace Mindwire.Imagery;

/// <summary>What <c>auto</c> uses for imagery, behind a <see cref="FilterBank"/>. docs/auto.md explains the method.</summary>
internal sealed record ImageryDecoder : Classifier
{
    // The fit takes the cube of this in time, and far fewer windows already hold all that there is to learn.
    private const int MostRows = 4000;

    // The weights that a user's own decoder and a prior usually deserve, and the trials at which the first has half of its own.
    private const double OwnWeight = 0.9,
        PriorWeight = 0.45,
        HalfTrusted = 10;

    /// <summary>The names of the classes, which may tell a left one and a right one.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    /// <summary>A decoder of other people, with its class for each of these, or -1.</summary>
    public (FittedImagery Decoder, int[] Labels)? Prior { get; init; }

    internal override ShapeKind Takes => ShapeKind.Covariances;

    internal override Transform Fit(Examples examples, FitContext context)
    {
        int stride =
            (int)((examples.Count - 1) / Math.Min(MostRows, (long)Array.MaxLength / examples.Shape.Length)) + 1;
        examples =
            stride > 1
                ? examples.Subset([
                    .. Enumerable
                        .Range(0, examples.Count)
                        .GroupBy(i => examples.Labels[i])
                        .SelectMany(rows => rows.Where((_, i) => i % stride == 0))
                        .Order(),
                ])
                : examples;
        var trials = new CentredTrials(examples, context.Cancellation);
        context.Progress?.Invoke(0.7);
        (MirroredRidge ridge, float[][] heldOut, bool mirrors) = ChooseRidge(trials, examples, context);
        (float[] weights, float[] intercepts) = ridge.Fit();

        float[]? priorWeights = PriorWeights(trials.Width, examples.ClassCount);
        double count = examples.Trials.Distinct().Count();
        List<(float[][] Scores, double Usual)> parts =
        [
            (heldOut, OwnWeight * (priorWeights is null ? 1 : count / (count + HalfTrusted))),
        ];
        if (priorWeights is not null)
            parts.Add((ScoresOf(trials, priorWeights, new float[examples.ClassCount]), PriorWeight));
        float[] factors = Array.ConvertAll(
            Blend.Weigh(parts, examples, firmness: priorWeights is null ? 1 : 4),
            factor => (float)factor
        );
        if (examples.FewestTrials() < 2)
        {
            factors[0] = (float)(
                2 / Math.Max(Blend.Lead(ScoresOf(trials, weights, intercepts), examples.Labels).Mean, 1e-6)
            );
        }

        Vectors.Combine<float>(
            factors[0],
            weights,
            priorWeights is null ? 0 : factors[1],
            priorWeights ?? weights,
            weights
        );
        Vectors.Scale<float>(intercepts, factors[0]);
        float[][] blended =
        [
            .. heldOut.Select(
                (row, i) =>
                    row.Select((_, k) => parts.Select((part, p) => factors[p] * part.Scores[i][k]).Sum()).ToArray()
            ),
        ];
        context.Notes.Add(new Picked(Describe(trials, mirrors)));
        return Assemble(trials, weights, intercepts, Blend.Lead(blended, examples.Labels));
    }

    internal override Transform Load(DataShape input, int classCount, StageState state) =>
        FittedImagery.Load((BankShape)input, classCount, state);

    private static FittedImagery Assemble(
        CentredTrials trials,
        float[] weights,
        float[] intercepts,
        (double Mean, double Deviation) lead
    )
    {
        var atCentre = new float[intercepts.Length];
        new FittedImagery(trials.Space, trials.Gains, weights, new float[intercepts.Length], null).Score(
            [.. trials.Centre],
            atCentre
        );

        // A decoder that is good enough for control keeps two thirds of its lead under a held command. One whose lead
        // drowns in its noise has no command to lose, and may follow further. A stranger's offset can be anything.
        double typical = Math.Max(lead.Mean, 1e-6),
            limit = Math.Max(typical / 3, 1.5 * (lead.Deviation - typical));
        Drift? drift =
            !trials.FollowsDrift ? null
            : trials.IsPooled ? new Drift(intercepts, Inertia: 1, Limit: float.MaxValue, Kept: 0, Reach: float.MaxValue)
            : new Drift(
                intercepts,
                Inertia: 2,
                (float)limit,
                Kept: (float)typical,
                Reach: (float)(typical + (4 * lead.Deviation))
            );
        return new FittedImagery(
            trials.Space,
            trials.Gains,
            weights,
            [.. intercepts.Zip(atCentre, (intercept, score) => intercept - score)],
            drift
        );
    }

    private static float[][] ScoresOf(CentredTrials trials, float[] weights, float[] intercepts) =>
        [
            .. Enumerable
                .Range(0, trials.Rows.Length / trials.Width)
                .Select(row =>
                    intercepts
                        .Select(
                            (intercept, k) =>
                                intercept + Vectors.Dot<float>(trials.Row(row), weights.AsSpan(k * trials.Width))
                        )
                        .ToArray()
                ),
        ];

    /// <summary>Whole people are held out where there are several, since the decoder is then meant for a new one.</summary>
    private static Fold[] FoldsOf(Examples examples, CentredTrials trials, int seed)
    {
        int most = examples.Count > 1000 ? 3 : 10;
        return trials.IsPooled ? Fold.ByGroup(Array.ConvertAll(examples.Origins!, origin => origin.Subject % most))
            : examples.FewestTrials() > 1
                ? Fold.Stratified(examples.Labels, examples.Trials, Math.Min(most, examples.FewestTrials()), seed)
            : [];
    }

    /// <summary>Mirrors classes that are named left and right. Any other two are mirrored if that scores better.</summary>
    private (MirroredRidge Ridge, float[][] HeldOut, bool Mirrors) ChooseRidge(
        CentredTrials trials,
        Examples examples,
        FitContext context
    )
    {
        int[] Named(string side) =>
            [
                .. Classes
                    .Index()
                    .Where(entry => entry.Item.Contains(side, StringComparison.OrdinalIgnoreCase))
                    .Select(entry => entry.Index),
            ];

        int[]? features = Electrodes.Twins(trials.Space.Shape.Channels) is { } twins
            ? trials.Space.Mirror(twins)
            : null;
        Mirroring?[] choices =
            features is null ? [null]
            : (Named("left"), Named("right")) is ([int left], [int right]) && left != right
                ? [new(left, right, features)]
            : examples.ClassCount == 2 ? [null, new(0, 1, features)]
            : [null];
        Fold[] folds = FoldsOf(examples, trials, context.Seed) is { Length: > 1 } several ? several : [];
        return choices
            .Select(mirror => (Ridge: new MirroredRidge(trials, examples, mirror), Mirrors: mirror is not null))
            .Select(choice =>
                (choice.Ridge, HeldOut: choice.Ridge.CrossValidate(folds, context.Cancellation), choice.Mirrors)
            )
            .MaxBy(choice =>
                Blend.Lead(choice.HeldOut, examples.Labels) is var (mean, deviation) ? mean / (deviation + 1e-9) : 0
            );
    }

    private float[]? PriorWeights(int width, int classCount)
    {
        if (Prior is not var (decoder, labels))
            return null;
        var weights = new float[classCount * width];
        for (int k = 0; k < classCount; k++)
        {
            if (labels[k] >= 0)
                decoder.WeightsOf(labels[k]).CopyTo(weights.AsSpan(k * width));
        }

        return weights;
    }

    private string Describe(CentredTrials trials, bool mirrors) =>
        $"the imagery decoder on {trials.Space.Shape.Count} tangent spaces{(mirrors ? ", with mirrored trials" : "")}"
        + $"{(trials.FollowsDrift ? ", following drift" : "")}{(Prior is null ? "" : ", with a prior")}";
}
