using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Imagery;

/// <summary>
/// Training trials made comparable: each in the tangent spaces of its own subject, less the mean of its own run, and with
/// every covariance scaled to count alike.
/// </summary>
internal sealed class CentredTrials
{
    // A run's mean stands for its drift only if it has this many background windows, and its classes take turns this often.
    private const int LeastWindows = 6;
    private const int LeastTurns = 6;

    // The windows that the mean of several people is taken from.
    private const int MostPooledWindows = 300;

    public CentredTrials(Examples examples, CancellationToken cancellation)
    {
        var shape = (BankShape)examples.Shape;
        Origin[] origins = examples.Origins ?? new Origin[examples.Count];
        int[][] runs =
        [
            .. Enumerable.Range(0, examples.Count).GroupBy(i => origins[i].Run).Select(run => run.ToArray()),
        ];
        float[][] BackgroundOf(int[] run) =>
            [.. examples.Background?.Runs[origins[run[0]].Run].Select(window => window.Row) ?? []];

        FollowsDrift = Array.TrueForAll(runs, run =>
            BackgroundOf(run).Length >= LeastWindows
            && run.Zip(run.Skip(1)).Count(pair => examples.Labels[pair.First] != examples.Labels[pair.Second])
                >= LeastTurns
        );
        int[][][] subjects = [.. runs.GroupBy(run => origins[run[0]].Subject).Select(subject => subject.ToArray())];
        IsPooled = subjects.Length > 1;
        Width = shape.Count * shape.Channels.Count * (shape.Channels.Count + 1) / 2;
        Rows = new float[examples.Count * Width];
        Centre = new float[Width];
        Space = null!;
        List<float[]> typical = [];
        foreach (int[][] subject in subjects)
        {
            // Without drift to follow, all of a subject's trials share one centre.
            int[][] groups = FollowsDrift
                ? subject
                :
                [
                    [.. subject.SelectMany(run => run)],
                ];
            float[][][] usual = Array.ConvertAll(groups, group =>
                FollowsDrift ? BackgroundOf(group) : Array.ConvertAll(group, i => examples.Rows[i])
            );
            BankSpace space = Space = BankSpace.At(shape, [.. usual.SelectMany(rows => rows)]);
            typical.AddRange(usual.SelectMany(rows => rows));
            foreach ((int[] group, float[] centre) in groups.Zip(usual.Select(space.MeanOf)))
            {
                Work.For(group.Length, i => Place(space, examples.Rows[group[i]], centre, Row(group[i])), cancellation);
                Vectors.AddScaled<float>(1f / groups.Length, centre, Centre);
            }
        }

        if (IsPooled)
        {
            Space = BankSpace.At(shape, typical);
            Centre = Space.MeanOf([.. typical.Where((_, i) => i % ((typical.Count / MostPooledWindows) + 1) == 0)]);
        }

        Gains = [.. Enumerable.Range(0, shape.Count).Select(part => Normalise(part, examples.Count))];
    }

    /// <summary>The features of one trial after the other, each of a length of about 1.</summary>
    public float[] Rows { get; }

    public int Width { get; }

    /// <summary>The space for new windows: the subject's own, or the one at the mean of several.</summary>
    public BankSpace Space { get; }

    /// <summary>Where the windows of a run without drift lie in <see cref="Space"/>.</summary>
    public float[] Centre { get; }

    /// <summary>The factor of each covariance's features.</summary>
    public float[] Gains { get; }

    public bool FollowsDrift { get; }

    /// <summary>Whether the trials come from several people, so that a new run will be somebody else's.</summary>
    public bool IsPooled { get; }

    public Span<float> Row(int index) => Rows.AsSpan(index * Width, Width);

    private static void Place(BankSpace space, float[] row, float[] centre, Span<float> features)
    {
        space.Map(row, features);
        Vectors.AddScaled<float>(-1, centre, features);
    }

    private float Normalise(int part, int count)
    {
        Span<float> PartOf(int row) => Row(row).Slice(part * Space.PartLength, Space.PartLength);

        double power = Enumerable.Range(0, count).Average(row => (double)Vectors.Dot<float>(PartOf(row), PartOf(row)));
        float gain = (float)(1 / Math.Sqrt(Math.Max(power, 1e-9) * Space.Shape.Count));
        for (int row = 0; row < count; row++)
            Vectors.Scale(PartOf(row), gain);
        return gain;
    }
}
