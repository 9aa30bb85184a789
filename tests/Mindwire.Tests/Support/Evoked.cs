using Mindwire.Decoding;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Trials;

namespace Mindwire.Tests.Support;

/// <summary>Simulated trials that every kind of network can learn in a few epochs.</summary>
internal static class Evoked
{
    public static TrialOptions Trials { get; } = new() { Window = new TimeWindow(0, 1) };

    /// <summary>As <see cref="Make.Run"/>, with a 6 Hz wave on channel k in the trials of class k.</summary>
    public static Recording Run(int seed, int trialsPerClass = 18, int classes = 2) =>
        Make.Run(seed, trialsPerClass, classes)
            .With(
                (sample, channel, value) =>
                    sample % 200 >= 100 && sample / 200 % classes == channel
                        ? value + (30 * MathF.Sin(0.12f * MathF.PI * (sample % 100)))
                        : value
            );

    public static Model Train(string pipeline, int classes = 2, int seed = 0) =>
        Model.Train(
            Make.Subject(Run(1, classes: classes)),
            Trials,
            Pipeline.Parse(pipeline),
            new TrainingOptions { Seed = seed }
        );

    /// <summary>The unfiltered window of each trial.</summary>
    public static float[][] Windows(Recording run) =>
        [.. run.Info.Markers.Select(marker => run.Frames.Slice((int)marker.Sample * 6, 100 * 6).ToArray())];

    /// <summary>Writes a run as a file in the folder.</summary>
    public static string File(TempFolder folder, int trialsPerClass = 18)
    {
        string path = folder.File("run.edf");
        Mindwire.Formats.RecordingFile.Write(path, Run(1, trialsPerClass));
        return path;
    }
}
