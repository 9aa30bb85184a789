using Mindwire.Decoding;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Trials;

namespace Mindwire.Evaluation;

/// <summary>
/// Scores a pipeline as it would be used: the live decoder runs over a continuous recording, gets no cue, and has to
/// tell the commands from rest. A class named <c>rest</c> or <c>neutral</c> teaches it what rest looks like.
/// </summary>
public static class SelfPaced
{
    /// <summary>
    /// Holds out each subject's test set, or else each file in turn, or else each half of the only file, and trains on
    /// the rest. A command answers a cue if it begins between the cue's start and half a window after its end.
    /// </summary>
    /// <exception cref="MindwireException">A recording is not continuous, or a class has too few trials.</exception>
    public static SelfPacedScore Evaluate(
        IReadOnlyList<Subject> subjects,
        TrialOptions trials,
        Pipeline pipeline,
        DecoderOptions? decoder = null,
        TrainingOptions? training = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfZero(subjects.Count, nameof(subjects));
        var progress = new ProgressCounter(training?.Progress);
        Turn[] turns = [.. subjects.SelectMany(subject => Turns(subject, trials, cancellationToken))];
        SelfPacedRun[] runs = Work.Map(
            turns.Length,
            i =>
            {
                Model model = Model.Train(
                    [turns[i].Training],
                    trials,
                    pipeline,
                    (training ?? new()) with
                    {
                        Progress = null,
                    },
                    cancellationToken
                );
                SelfPacedRun run = Decode(model, turns[i], decoder, cancellationToken);
                progress.Add(1.0 / turns.Length);
                return run;
            },
            cancellationToken
        );
        return runs.Any(run => run.Answers(0).Any())
            ? SelfPacedScore.Of(runs)
            : throw new MindwireException(
                "The held-out recordings have no cue of a command. Name the commands' markers with --classes."
            );
    }

    private static IEnumerable<Turn> Turns(Subject subject, TrialOptions trials, CancellationToken cancellation)
    {
        using var open = new OpenSubject(subject, cancellation);
        if (
            open.Readers.Any(reader =>
                reader.Info.HoldsRows
                || (reader.Info.Segments.Count > 1 && 2 * reader.Info.Segments.Count > reader.Info.Markers.Count)
            )
        )
        {
            throw new MindwireException(
                $"{subject.Name} holds cut-out trials or feature rows. Self-paced evaluation needs a continuous recording."
            );
        }

        Run[] tests = [.. subject.Runs.Where(run => run.IsTest)];
        if (subject.Runs.Count > 1)
        {
            return
            [
                .. (tests.Length > 0 ? tests : subject.Runs).Select(held => new Turn(
                    new Subject(subject.Name, subject.Runs.Where(run => !run.IsTest && !ReferenceEquals(run, held))),
                    held,
                    0,
                    double.PositiveInfinity
                )),
            ];
        }

        // No window of a training trial may reach into the half that is scored.
        (Run only, RecordingInfo info) = (subject.Runs[0], open.Readers[0].Info);
        Recipe recipe = Recipe.Settle(trials, open);
        double middle = info.Duration / 2,
            rate = info.Layout.SampleRate;
        Subject Part(Func<Marker, bool> which) => new(subject.Name, [only.With([.. info.Markers.Where(which)])]);
        return
        [
            new Turn(Part(marker => (marker.Sample / rate) + (recipe.Window?.Start ?? 0) >= middle), only, 0, middle),
            new Turn(
                Part(marker => (marker.Sample / rate) + (recipe.Window?.End ?? marker.Length / rate) <= middle),
                only,
                middle,
                info.Duration
            ),
        ];
    }

    private static SelfPacedRun Decode(Model model, Turn turn, DecoderOptions? options, CancellationToken cancellation)
    {
        using RecordingReader reader = turn.Held.Open();
        RecordingInfo info = reader.Info;
        Recipe recipe = model.Recipe;
        double rate = info.Layout.SampleRate,
            window = recipe.Shape.Samples / recipe.Layout.SampleRate;
        double from = turn.From + window,
            to = Math.Min(turn.To, info.Duration);
        using var decoder = new LiveDecoder(model, info.Layout, options, turn.Held.Name);
        List<Decision> onsets = [];
        string last = Decision.Neutral;
        foreach (
            SampleBlock block in reader
                .Blocks(WindowStream.MostFrames)
                .TakeWhile(block => block.FirstSample / rate < to)
        )
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (Decision decision in decoder.Push(block))
            {
                if (
                    decision.Command != last
                    && decision.Command != Decision.Neutral
                    && decision.Time >= from
                    && decision.Time <= to
                )
                {
                    onsets.Add(decision);
                }

                last = decision.Command;
            }
        }

        SelfPacedCue[] cues =
        [
            .. info
                .Markers.Where(marker => recipe.Classes.LabelOf(marker) >= 0)
                .Select(marker => new SelfPacedCue(
                    Decision.CommandOf(model.Classes[recipe.Classes.LabelOf(marker)]),
                    marker.Sample / rate,
                    (marker.Sample / rate) + Math.Max(marker.Length / rate, recipe.Window?.End ?? 0) + (window / 2)
                ))
                .Where(cue => cue.Command != Decision.Neutral),
        ];
        return new SelfPacedRun(
            from,
            Math.Max(from, to),
            [
                .. cues.Select(
                    (cue, i) => i + 1 < cues.Length ? cue with { To = Math.Min(cue.To, cues[i + 1].From) } : cue
                ),
            ],
            onsets
        );
    }

    /// <summary>What to train on, and the stretch of a run to score, in seconds.</summary>
    private sealed record Turn(Subject Training, Run Held, double From, double To);
}
