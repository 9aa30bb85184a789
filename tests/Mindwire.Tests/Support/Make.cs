using Mindwire.Dsp;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Stages;
using Mindwire.Trials;

namespace Mindwire.Tests.Support;

/// <summary>Small seeded inputs whose right answers are known.</summary>
internal static class Make
{
    public const double Rate = 100;

    public static TrialOptions Trials { get; } =
        new()
        {
            Window = new TimeWindow(0, 1),
            Preprocessing = new Preprocessing { Band = new FrequencyBand(8, 32) },
        };

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>
    /// Noise on channels E1 to E6, with a 1 s trial every 2 s from 1 s on. The classes a, b, ... take turns, and class k
    /// multiplies channel k by <paramref name="gain"/>.
    /// </summary>
    public static Recording Run(int seed, int trialsPerClass = 6, int classes = 2, double gain = 2)
    {
        const int Channels = 6;
        var random = new Random(seed);
        int trials = trialsPerClass * classes,
            samples = 100 + (200 * trials);
        var frames = new float[samples * Channels];
        for (int i = 0; i < frames.Length; i++)
        {
            int sample = (i / Channels) - 100;
            bool active = sample >= 0 && sample % 200 < 100 && sample / 200 % classes == i % Channels;
            frames[i] = (float)(10 * random.Normal() * (active ? gain : 1));
        }

        var layout = new SignalLayout(Rate, Enumerable.Range(1, Channels).Select(c => new Channel($"E{c}")));
        Marker[] markers =
        [
            .. Enumerable
                .Range(0, trials)
                .Select(t => new Marker(100 + (200 * t), $"{(char)('a' + (t % classes))}", 100)),
        ];
        return new Recording(new RecordingInfo(layout, samples) { Markers = markers }, frames);
    }

    /// <summary>A copy in which each value is what <paramref name="change"/> makes of its sample, channel and value.</summary>
    public static Recording With(this Recording recording, Func<int, int, float, float> change)
    {
        int channels = recording.Info.Layout.Channels.Count;
        return new Recording(
            recording.Info,
            recording.Frames.ToArray().Select((x, i) => change(i / channels, i % channels, x)).ToArray()
        );
    }

    public static Recording With(this Recording recording, Func<RecordingInfo, RecordingInfo> change) =>
        new(change(recording.Info), recording.Frames);

    public static Subject[] Subject(params IEnumerable<Recording> runs) =>
        [Mindwire.Trials.Subject.FromRecordings("tester", runs)];

    /// <summary>Feature rows, each a trial of its own.</summary>
    public static Examples Features(float[] values, int[] labels)
    {
        int width = values.Length / labels.Length;
        return new Examples(
            new FeatureShape(width, i => $"f{i}"),
            [.. values.Chunk(width)],
            labels,
            [.. Enumerable.Range(0, labels.Length)],
            labels.Max() + 1
        );
    }

    public static Transform Fit(string stage, Examples examples, FitContext? context = null) =>
        StageText.Parse(stage).Fit(examples, context ?? new FitContext());

    public static double[] Probabilities(this Transform classifier, IEnumerable<float[]> rows) =>
        [
            .. classifier
                .ApplyAll([.. rows])
                .SelectMany(scores =>
                {
                    var probabilities = new double[scores.Length];
                    Scores.ToProbabilities(scores, probabilities);
                    return probabilities;
                }),
        ];
}
