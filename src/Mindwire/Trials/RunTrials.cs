using Mindwire.Numerics;
using Mindwire.Signals;
using Mindwire.Stages;

namespace Mindwire.Trials;

/// <summary>One trial.</summary>
/// <param name="Time">Seconds from the start of its recording to its marker.</param>
/// <param name="Label">Its class.</param>
/// <param name="Windows">Its whole windows, in order of time; at least one.</param>
internal sealed record Trial(double Time, int Label, IReadOnlyList<TrialWindow> Windows)
{
    /// <summary>What the eyes did meanwhile, where that can be told; see <see cref="EyeTrace"/>.</summary>
    public float[]? Eyes { get; init; }
}

/// <summary>One window of a trial.</summary>
/// <param name="Start">Its first sample, at the recipe's rate.</param>
/// <param name="Views">The window as each of the views transformed it.</param>
/// <param name="Seen">The number of background windows that ended no later than it did.</param>
internal sealed record TrialWindow(long Start, float[][] Views, int Seen);

/// <summary>The trials of one recording, and what the user should know about it.</summary>
internal sealed record RunTrials(IReadOnlyList<Trial> Trials, IReadOnlyList<string> Warnings, bool IsSimulated)
{
    private const int NoCue = -1;

    // Shorter trials are flashes or expressions, in which the eyes are no confound but often the very signal.
    private const double LeastImagerySeconds = 1;

    /// <summary>The frontal pair behind <see cref="Trial.Eyes"/>, if any.</summary>
    public string? EyeChannels { get; init; }

    /// <summary>The windows that were cut without regard to the markers, for the views that need them; see <see cref="Drift"/>.</summary>
    public IReadOnlyList<TrialWindow> Background { get; init; } = [];

    /// <summary>A number that tells this recording from others, whatever its name.</summary>
    public long Fingerprint { get; init; }

    /// <summary>The trials of which every window was dropped for artefacts.</summary>
    public int RejectedTrials { get; init; }

    /// <summary>
    /// Streams a recording through the filters once, and keeps each window only as the views transform it. A
    /// covariance, for one, is far smaller than its window.
    /// </summary>
    public static RunTrials Cut(
        RecordingReader reader,
        string name,
        Recipe recipe,
        IReadOnlyList<Transform> views,
        CancellationToken cancellation,
        double? reject = null
    )
    {
        RecordingInfo info = reader.Info;
        recipe = recipe.For(info.Layout);
        Marker[] cues = [.. info.Markers.Where(marker => recipe.Classes.LabelOf(marker) >= 0)];
        List<TrialWindow>[] windows = Array.ConvertAll(cues, _ => new List<TrialWindow>());
        var wanted = new PriorityQueue<int, (long Start, int Cue)>();
        for (int cue = 0; cue < cues.Length; cue++)
            wanted.EnqueueRange(recipe.WindowStarts(cues[cue], info).Select(start => (cue, (start, cue))));
        List<TrialWindow> background = [];
        for (int i = 0; views.Any(view => view.NeedsBackground) && i < Drift.Windows(recipe.Shape); i++)
            wanted.Enqueue(NoCue, ((long)i * recipe.Shape.Samples, NoCue));

        int channels = info.Layout.Channels.Count;
        using var stream = new WindowStream(recipe.Bind(info.Layout, name), recipe.Shape.Samples);
        using var frames = new Scratch<float>(WindowStream.MostFrames * channels);
        EyeTrace? eyes =
            !recipe.TakesRows && (recipe.Window is not { } span || span.End - span.Start >= LeastImagerySeconds)
                ? EyeTrace.For(info.Layout)
                : null;
        WindowRejection? rejection = reject is { } limit
            ? new WindowRejection(recipe.Layout, limit, cues.Length)
            : null;
        long position = 0,
            fingerprint = info.SampleCount;
        foreach (long end in info.Segments.Select(segment => segment.Start).Append(info.SampleCount))
        {
            while (position < Math.Min(end, info.SampleCount) && wanted.Count > 0)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = reader.Read(
                    position,
                    frames.Span[..((int)Math.Min(WindowStream.MostFrames, end - position) * channels)]
                );
                fingerprint =
                    position == 0 ? Hash(fingerprint, frames.Span[..Math.Min(1024, count * channels)]) : fingerprint;
                position += count;
                eyes?.Add(frames.Span[..(count * channels)]);
                stream.Push(frames.Span[..(count * channels)]);
                while (wanted.TryPeek(out int cue, out var next) && next.Start + recipe.Shape.Samples <= stream.End)
                {
                    wanted.Dequeue();
                    if (
                        stream.Window(next.Start) is { IsEmpty: false } window
                        && (cue == NoCue || rejection?.Drops(cue, window) != true)
                    )
                    {
                        (cue == NoCue ? background : windows[cue]).Add(
                            new TrialWindow(next.Start, View(window, views, cue == NoCue), background.Count)
                        );
                    }
                }
            }

            stream.Break();
        }

        Trial[] trials =
        [
            .. cues.Select(
                    (cue, i) => new Trial(cue.Sample / info.Layout.SampleRate, recipe.Classes.LabelOf(cue), windows[i])
                )
                .Where(trial => trial.Windows.Count > 0)
                .Select(trial => eyes is null ? trial : trial with { Eyes = Gaze(trial, eyes, info, recipe) }),
        ];
        int rejected = rejection?.DroppedTrials ?? 0;
        string[] warnings =
        [
            .. WarningsOn(info, name, recipe, cues.Length, trials.Length + rejected),
            .. rejection?.Warnings(name) ?? [],
        ];
        return new RunTrials(trials, warnings, info.IsSimulated)
        {
            RejectedTrials = rejected,
            EyeChannels = eyes?.Channels,
            Background = background,
            Fingerprint = fingerprint,
        };
    }

    /// <summary>FNV-1a over the values' bits.</summary>
    private static long Hash(long hash, ReadOnlySpan<float> values)
    {
        foreach (float value in values)
            hash = unchecked((hash ^ BitConverter.SingleToInt32Bits(value)) * 0x100000001B3);
        return hash;
    }

    /// <summary>The eyes move as the cue appears, so they are followed from the marker on, wherever the window starts.</summary>
    private static float[] Gaze(Trial trial, EyeTrace eyes, RecordingInfo info, Recipe recipe)
    {
        double rate = recipe.Layout.SampleRate,
            from = Math.Min(trial.Time, trial.Windows[0].Start / rate);
        long segment = info.Segments.LastOrDefault(part => part.Start <= info.Layout.SamplesIn(from))?.Start ?? 0;
        return eyes.Describe(
            segment / info.Layout.SampleRate,
            from,
            (trial.Windows[^1].Start + recipe.Shape.Samples) / rate
        );
    }

    private static float[][] View(ReadOnlySpan<float> window, IReadOnlyList<Transform> views, bool isBackground)
    {
        var rows = new float[views.Count][];
        for (int i = 0; i < rows.Length; i++)
        {
            if (!isBackground || views[i].NeedsBackground)
                views[i].Apply(window, rows[i] = GC.AllocateUninitializedArray<float>(views[i].Output.Length));
        }

        return rows;
    }

    private static IEnumerable<string> WarningsOn(RecordingInfo info, string name, Recipe recipe, int cues, int kept)
    {
        foreach (string warning in info.Warnings)
            yield return $"{name}: {warning}";
        if (recipe.RateWarning(info.Layout, name) is { } rate)
            yield return rate;
        if (cues == 0)
            yield return $"{name} has no marker of these classes, so it is not used.";
        if (kept < cues)
        {
            yield return $"{name}: {cues - kept} of {Words.Count(cues, "trial")} left out, because the window does not "
                + "fit in the recording or holds lost samples.";
        }
    }
}
