using Mindwire.Dsp;
using Mindwire.Signals;
using Mindwire.Stages;

namespace Mindwire.Trials;

/// <summary>
/// <see cref="TrialOptions"/> with every default settled: all that is needed to turn any recording or stream into the
/// same windows again. A model carries one.
/// </summary>
internal sealed class Recipe
{
    private const long MostWindowValues = 1 << 26;

    /// <param name="layout">The channels to pick, and the rate of the windows.</param>
    /// <param name="preprocessing">The filters and the reference.</param>
    /// <param name="classes">The markers that start trials.</param>
    /// <param name="window">The stretch of a trial; null, with a slide, for each marker's own length.</param>
    /// <param name="slide">The windows within a trial; null for one window a trial.</param>
    public Recipe(SignalLayout layout, Preprocessing preprocessing, ClassMap classes, TimeWindow? window, Slide? slide)
    {
        Preprocessing = preprocessing;
        Classes = classes;
        Window = window;
        Slide = slide;
        double span = window is { } given ? given.End - given.Start : double.PositiveInfinity;
        double length = slide?.Length ?? span;
        if (!(span > 0))
            throw new MindwireException($"The window {window} must end after it starts, as in --window 0:3.");
        if (slide is { } sliding && !(sliding.Step > 0 && sliding.Length <= span + 1e-9))
        {
            throw new MindwireException(
                $"Sliding windows need a step above 0 s and a length within the trial's window, but got "
                    + $"{Words.Number(sliding.Length)}:{Words.Number(sliding.Step)}. Try --window 0:4 --slide 2:0.25."
            );
        }

        double samples = Math.Round(length * layout.SampleRate);
        if (!(samples >= 1 && samples * layout.Channels.Count <= MostWindowValues))
        {
            throw new MindwireException(
                $"A window of {Words.Number(length)} s is {Words.Number(samples)} samples at {Words.Number(layout.SampleRate)} Hz. "
                    + $"It must be from 1 to {MostWindowValues / layout.Channels.Count} samples; times are in seconds."
            );
        }

        Shape = new SignalShape(layout, (int)samples)
        {
            LacksLevel =
                preprocessing.Band?.Low > 0 || preprocessing.AverageReference || preprocessing.Reference.Count > 0,
        };
    }

    public Preprocessing Preprocessing { get; }

    public ClassMap Classes { get; }

    public TimeWindow? Window { get; }

    public Slide? Slide { get; }

    /// <summary>The size of a window.</summary>
    public SignalShape Shape { get; }

    public SignalLayout Layout => Shape.Layout;

    /// <summary>Whether each frame is a feature vector, and so a window of its own.</summary>
    public bool TakesRows { get; private init; }

    /// <summary>See <see cref="TrialOptions.Reject"/>. It is no part of a model file.</summary>
    public double? Reject { get; private init; }

    /// <summary>What a pipeline receives.</summary>
    public DataShape Input => TakesRows ? new FeatureShape(Shape.Length, index => Layout.Channels[index].Name) : Shape;

    /// <summary>The recipe that takes every row of a trial.</summary>
    public static Recipe OfRows(SignalLayout layout, ClassMap classes) =>
        new(layout, new Preprocessing(), classes, null, new Slide(1 / layout.SampleRate, 1 / layout.SampleRate))
        {
            TakesRows = true,
        };

    /// <summary>The recipe for one recording or stream. Rows are never resampled, but taken at the rate at which they come.</summary>
    public Recipe For(SignalLayout input) =>
        TakesRows ? OfRows(new SignalLayout(input.SampleRate, Layout.Channels), Classes) : this;

    /// <summary>Settles the options on one subject's recordings, of which the first gives the channels and the rate.</summary>
    public static Recipe Settle(TrialOptions options, OpenSubject subject)
    {
        ClassMap classes = ClassMap.Choose(options, subject);
        SignalLayout first = subject.Readers[0].Info.Layout;
        string owner = subject.Subject.Runs[0].Name;
        if (subject.Readers[0].Info.HoldsRows)
        {
            if (
                options
                is not
                {
                    Window: null,
                    Slide: null,
                    Reject: null,
                    Preprocessing:
                    { Band: null, Notch: null, SampleRate: null, AverageReference: false, Reference.Count: 0 }
                }
            )
            {
                throw new MindwireException(
                    $"Each row of {owner} is a feature vector, so there is no signal to filter or cut. Leave out --window, --slide, --band, --notch, --reference, --reject and --resample."
                );
            }

            return OfRows(
                new SignalLayout(
                    first.SampleRate,
                    PickChannels(first, options.Channels, owner, ChannelKind.Feature, ChannelKind.Eeg)
                ),
                classes
            );
        }

        double rate = options.Preprocessing.SampleRate ?? first.SampleRate;
        if (!double.IsFinite(rate) || rate <= 0)
            throw new MindwireException($"The rate to resample to must be above 0 Hz; it was {Words.Number(rate)}.");
        var layout = new SignalLayout(
            rate,
            PickChannels(first, options.Channels, owner, ChannelKind.Eeg, ChannelKind.Nirs)
        );
        Slide? slide = options.Slide ?? (options.Window is null ? DefaultSlide(subject) : null);
        TimeWindow? window = options.Window ?? DefaultWindow(subject, classes, slide);
        return new Recipe(layout, options.Preprocessing, classes, window, slide) { Reject = options.Reject };
    }

    /// <summary>The same windows after other markers.</summary>
    public Recipe At(IReadOnlyList<TrialClass> markers) =>
        new(Layout, Preprocessing, new ClassMap(markers), Window, Slide) { TakesRows = TakesRows };

    /// <summary>The filters for one recording or stream, with the channels found by name.</summary>
    /// <exception cref="MindwireException">It lacks channels, or its rate is too low for the band.</exception>
    public Preprocessor Bind(SignalLayout input, string owner)
    {
        const string Remedy = "Use a recording with those channels, or train on the shared ones with --channels.";
        int[] channels = ChannelNames.Find(
            input.Channels,
            [.. Layout.Channels.Select(channel => channel.Name)],
            owner,
            Remedy
        );
        int[] reference = ChannelNames.Find(
            input.Channels,
            Preprocessing.Reference,
            owner,
            "Choose the reference from those."
        );
        double? rate = input.SampleRate == Layout.SampleRate ? null : Layout.SampleRate;
        return new Preprocessor(input, channels, reference, Preprocessing with { SampleRate = rate });
    }

    /// <summary>A warning where a signal is resampled that the user did not ask to have resampled; otherwise null.</summary>
    public string? RateWarning(SignalLayout input, string owner) =>
        input.SampleRate == Layout.SampleRate || Preprocessing.SampleRate is not null || TakesRows
            ? null
            : $"{owner} is at {Words.Number(input.SampleRate)} Hz, so it is resampled to {Words.Number(Layout.SampleRate)} Hz.";

    /// <summary>The first sample, at the windows' rate, of the trial whose marker is at that sample of the input.</summary>
    public long TrialStart(long sample, SignalLayout input) =>
        Layout.SamplesIn(sample / input.SampleRate) + Layout.SamplesIn(Window?.Start ?? 0);

    /// <summary>The first sample, at the windows' rate, of each window of the trial that a marker starts.</summary>
    public IEnumerable<long> WindowStarts(Marker marker, RecordingInfo recording)
    {
        double inputRate = recording.Layout.SampleRate;
        long first = TrialStart(marker.Sample, recording.Layout);
        if (Slide is not { } slide)
        {
            yield return first;
            yield break;
        }

        double span = Math.Min(
            Window is { } window ? window.End - window.Start : marker.Length / inputRate,
            recording.Duration
        );
        span = TakesRows ? Math.Max(span, slide.Length) : span;
        double step = Math.Max(slide.Step, 1 / Layout.SampleRate);
        for (long i = 0; Layout.SamplesIn(i * step) + Shape.Samples <= Layout.SamplesIn(span); i++)
            yield return first + Layout.SamplesIn(i * step);
    }

    /// <summary>The named channels, or else all of the first kind that there is.</summary>
    private static IEnumerable<Channel> PickChannels(
        SignalLayout layout,
        IReadOnlyList<string> names,
        string owner,
        params ChannelKind[] kinds
    )
    {
        if (names.Count > 0)
        {
            return ChannelNames
                .Find(layout.Channels, names, owner, "Choose from those.")
                .Distinct()
                .Select(i => layout.Channels[i]);
        }

        return kinds
            .Select(kind => layout.Channels.Where(channel => channel.Kind == kind))
            .FirstOrDefault(channels => channels.Any())
            ?? throw new MindwireException(
                $"{owner} has no EEG channel. Name those to use with --channels, from "
                    + $"{Words.List(layout.Channels.Select(channel => channel.Name))}."
            );
    }

    /// <summary>A long file that is one trial would be a single example, so it is cut into many.</summary>
    private static Slide? DefaultSlide(OpenSubject subject) =>
        subject.Readers.Any(reader => reader.Info is { IsOneTrial: true, Duration: >= 10 }) ? new Slide(2, 0.5) : null;

    private static TimeWindow? DefaultWindow(OpenSubject subject, ClassMap classes, Slide? slide)
    {
        var lengths = new List<double>();
        var pauses = new List<double>();
        foreach (RecordingInfo info in subject.Readers.Select(reader => reader.Info))
        {
            Marker[] cues = [.. info.Markers.Where(marker => classes.LabelOf(marker) >= 0)];
            lengths.AddRange(cues.Select(cue => cue.Length / info.Layout.SampleRate));
            pauses.AddRange(cues.Zip(cues.Skip(1), (cue, next) => (next.Sample - cue.Sample) / info.Layout.SampleRate));
        }

        // A marker much shorter than the time to the next is a flash or a trigger pulse, not the trial itself.
        double pause = Median(pauses, double.PositiveInfinity),
            typical = Median(lengths, 0);
        if (typical >= Math.Min(0.5, 0.9 * pause) && typical > 0)
            return slide is null ? new TimeWindow(0, lengths.Where(length => length >= 0.5 * typical).Min()) : null;
        return new TimeWindow(0, Math.Max(pause < 1.5 ? 0.8 : Math.Min(3, pause), slide?.Length ?? 0));
    }

    private static double Median(List<double> values, double ifNone) =>
        values.Count > 0 ? values.Order().ElementAt(values.Count / 2) : ifNone;
}
