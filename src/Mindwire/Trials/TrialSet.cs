using Mindwire.Stages;

namespace Mindwire.Trials;

/// <summary>The windows of one or more subjects, side by side with the class, trial, run and subject of each.</summary>
internal sealed class TrialSet
{
    private readonly IReadOnlyList<Transform> _views;
    private readonly TrialWindow[] _windows;

    private TrialSet(
        Recipe recipe,
        IReadOnlyList<Transform> views,
        RunTrials[][] subjects,
        IEnumerable<string> warnings
    )
    {
        Recipe = recipe;
        _views = views;
        RunsOfSubjects = subjects;
        Warnings = [.. warnings];
        List<TrialWindow> windows = [];
        List<int> labels = [],
            trials = [],
            runs = [],
            owners = [];
        for (int subject = 0, run = 0; subject < subjects.Length; subject++)
        {
            foreach (RunTrials recording in subjects[subject])
            {
                foreach (Trial trial in recording.Trials)
                {
                    foreach (TrialWindow window in trial.Windows)
                    {
                        windows.Add(window);
                        labels.Add(trial.Label);
                        trials.Add(TrialCount);
                        runs.Add(run);
                        owners.Add(subject);
                    }

                    TrialCount++;
                }

                run++;
            }
        }

        (_windows, Labels, Trials, Runs, Subjects) = ([.. windows], [.. labels], [.. trials], [.. runs], [.. owners]);
    }

    public Recipe Recipe { get; }

    public int[] Labels { get; }

    public int[] Trials { get; }

    public int[] Runs { get; }

    public int[] Subjects { get; }

    public int TrialCount { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The fingerprint of each recording.</summary>
    public IEnumerable<string> Recordings =>
        RunsOfSubjects.SelectMany(runs => runs).Select(run => $"{run.Fingerprint:x16}");

    public bool IsSimulated => RunsOfSubjects.Any(runs => runs.Any(run => run.IsSimulated));

    /// <summary>The run of each trial, and the seconds from its start to the trial's marker.</summary>
    public IEnumerable<(int Run, double Time)> Onsets =>
        RunsOfSubjects
            .SelectMany(runs => runs)
            .SelectMany((run, index) => run.Trials.Select(trial => (index, trial.Time)));

    private RunTrials[][] RunsOfSubjects { get; }

    /// <summary>Cuts one subject's trials.</summary>
    /// <exception cref="MindwireException">The subject has no trial at all.</exception>
    public static TrialSet Cut(
        OpenSubject subject,
        Recipe recipe,
        IReadOnlyList<Transform> views,
        CancellationToken cancellation
    )
    {
        string name = subject.Subject.Name;
        string[] missing = [.. recipe.Classes.MissingFrom(subject.Markers).Select(marker => marker.Marker)];
        string lack =
            $"{name} has no marker {string.Join(" or ", missing)}. Its markers are {ClassMap.Tally(subject.Markers)}.";
        RunTrials[] runs = Work.Map(
            subject.Readers.Count,
            i =>
                RunTrials.Cut(
                    subject.Readers[i],
                    subject.Subject.Runs[i].Name,
                    recipe,
                    views,
                    cancellation,
                    recipe.Reject
                ),
            cancellation
        );
        IEnumerable<string> warnings = runs.SelectMany(run => run.Warnings);
        var set = new TrialSet(recipe, views, [runs], missing.Length > 0 ? warnings.Append(lack) : warnings)
        {
            Advice = missing.Length > 0 ? $"{lack} Choose from those with --classes." : null,
        };
        if (set.TrialCount == 0)
            set.RequireTrials(1, name, "decoding");
        return set;
    }

    /// <summary>Cuts the trials of several subjects to one recipe, which is settled on the first.</summary>
    public static TrialSet Pool(
        IReadOnlyList<Subject> subjects,
        TrialOptions options,
        Func<Recipe, IReadOnlyList<Transform>> viewsOf,
        Action onSubject,
        CancellationToken cancellation
    )
    {
        using var first = new OpenSubject(subjects[0], cancellation);
        Recipe recipe = Recipe.Settle(options, first);
        IReadOnlyList<Transform> views = viewsOf(recipe);
        TrialSet[] sets = Work.Map(subjects.Count, Load, cancellation);
        return new TrialSet(
            recipe,
            views,
            [.. sets.Select(set => set.RunsOfSubjects[0])],
            sets.SelectMany(set => set.Warnings)
        )
        {
            Advice = sets.Select(set => set.Advice).FirstOrDefault(advice => advice is not null),
        };

        TrialSet Load(int index)
        {
            using OpenSubject? other = index == 0 ? null : new OpenSubject(subjects[index], cancellation);
            TrialSet set = Cut(other ?? first, recipe, views, cancellation);
            onSubject();
            return set;
        }
    }

    /// <summary>The trials with those of the <see cref="Onsets"/>.</summary>
    public TrialSet Only(IReadOnlySet<(int Run, double Time)> onsets)
    {
        int index = 0;
        return new TrialSet(
            Recipe,
            _views,
            Array.ConvertAll(RunsOfSubjects, runs => Array.ConvertAll(runs, run => Keep(run, index++))),
            Warnings
        )
        {
            Advice = Advice,
        };

        RunTrials Keep(RunTrials run, int number) =>
            run with
            {
                Trials = [.. run.Trials.Where(trial => onsets.Contains((number, trial.Time)))],
            };
    }

    /// <summary>The windows as one of the views gave them.</summary>
    public Examples Examples(int view) =>
        new(
            _views[view].Output,
            Array.ConvertAll(_windows, window => window.Views[view]),
            Labels,
            Trials,
            Recipe.Classes.Names.Count
        )
        {
            Origins = _views[view].NeedsBackground
                ? [.. _windows.Select((window, i) => new Origin(Subjects[i], Runs[i], window.Start, window.Seen))]
                : null,
            Background = _views[view].NeedsBackground
                ? new Background(
                    Recipe.Shape.Samples,
                    [
                        .. RunsOfSubjects
                            .SelectMany(runs => runs)
                            .Select(run =>
                                run.Background.Select(window => (window.Start, window.Views[view])).ToArray()
                            ),
                    ]
                )
                : null,
        };

    /// <summary>Each window's trial as the eyes saw it, and the channels that show it; null unless every run has them.</summary>
    public (Examples Examples, string Channels)? Eyes()
    {
        RunTrials[] runs = [.. RunsOfSubjects.SelectMany(subject => subject)];
        if (Array.Exists(runs, run => run.EyeChannels is null))
            return null;
        float[][] rows =
        [
            .. runs.SelectMany(run => run.Trials)
                .SelectMany(trial => Enumerable.Repeat(trial.Eyes!, trial.Windows.Count)),
        ];
        return (
            new Examples(
                new FeatureShape(EyeTrace.Features, i => $"eyes {i + 1}"),
                rows,
                Labels,
                Trials,
                Recipe.Classes.Names.Count
            ),
            runs[0].EyeChannels!
        );
    }

    /// <summary>The number of trials of each class.</summary>
    public int[] CountByClass()
    {
        var counts = new int[Recipe.Classes.Names.Count];
        for (int i = 0; i < Labels.Length; i++)
            counts[Labels[i]] += i == 0 || Trials[i] != Trials[i - 1] ? 1 : 0;
        return counts;
    }

    /// <summary>Whether a window shares samples with a window of another trial.</summary>
    public bool TrialsOverlap() =>
        Enumerable
            .Range(1, _windows.Length - 1)
            .Any(i =>
                Runs[i] == Runs[i - 1]
                && Trials[i] != Trials[i - 1]
                && _windows[i].Start < _windows[i - 1].Start + Recipe.Shape.Samples
            );

    /// <summary>Throws unless every class has at least that many trials.</summary>
    public void RequireTrials(int least, string owner, string purpose)
    {
        int[] counts = CountByClass();
        if (counts.Min() >= least)
            return;
        if (counts.Min() == 0 && Advice is not null)
            throw new MindwireException(Advice);
        string remedy =
            RunsOfSubjects.Any(runs => runs.Any(run => run.RejectedTrials > 0))
                ? "Trials were dropped for artefacts: raise the limit of --reject, or leave bad channels out with --channels."
            : Warnings.Count > 0 && counts.Min() == 0 && Recipe.Window is { } window
                ? $"Check that the window, {window}, fits within the recordings."
            : "Record more trials, or leave the small class out with --classes.";
        throw new MindwireException(
            $"{owner} has too few trials: {Words.List(Recipe.Classes.Names.Zip(counts, (name, count) => $"{name} {count}"))}. "
                + $"Each class needs at least {least} for {purpose}. {remedy}"
        );
    }

    /// <summary>Why a class may be empty, and what to do about it.</summary>
    private string? Advice { get; init; }
}
