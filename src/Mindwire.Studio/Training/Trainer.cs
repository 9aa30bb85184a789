using Mindwire.Decoding;
using Mindwire.Evaluation;
using Mindwire.Formats;
using Mindwire.Pipelines;
using Mindwire.Reports;
using Mindwire.Signals;
using Mindwire.Spelling;
using Mindwire.Studio.Storage;
using Mindwire.Trials;

namespace Mindwire.Studio.Training;

/// <summary>Scores and trains one kind of model on a participant's runs, and saves it with its report.</summary>
internal sealed class Trainer(ParticipantFolder participant, Kind kind, Model? prior)
{
    private readonly List<string> _advice = [];

    public void Run(IProgress<double> progress, CancellationToken cancellation)
    {
        (Subject[] subject, TrialOptions trials, Pipeline pipeline) = Choose();
        var scoring = new EvaluationOptions { Prior = prior, Progress = new Share(progress, 0, 0.7) };
        EvaluationResult? evaluation = null;
        try
        {
            evaluation =
                subject.Length == 0 ? null : Evaluator.Evaluate(subject, trials, [pipeline], scoring, cancellation);
        }
        catch (MindwireException error)
        {
            _advice.Add($"Record another run, so that there are trials to hold out. {error.Message.Split(". ")[0]}.");
        }

        Model model = Model.Train(
            subject,
            trials,
            pipeline,
            new TrainingOptions { Prior = prior, Progress = new Share(progress, 0.7, 0.25) },
            cancellation
        );
        string? report = evaluation is null
            ? null
            : Report.ToHtml(evaluation, new ReportOptions { Subjects = subject, Evaluation = scoring }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        participant.Save(model, Verdicts.Summarise(kind, model, evaluation, _advice), report);
    }

    /// <summary>A person's runs and the simulator's are never mixed, nor those of different headsets: the newest run decides.</summary>
    private (Subject[] Subject, TrialOptions Trials, Pipeline Pipeline) Choose()
    {
        (string Path, RecordingInfo Info)[] runs =
        [
            .. participant
                .Runs.Where(run => run.Kind == kind && run.Seconds > 0)
                .Select(run => participant.Recording(run.File))
                .Select(path => (path, InfoOf(path)))
                .Where(run => run.Item2.Markers.Any(marker => ClassMap.CanBeAClass(marker.Label))),
        ];
        if (runs.Length == 0)
        {
            return prior is null
                ? throw new MindwireException($"{participant.Id} has no recording of this kind yet. Record one first.")
                : ([], new(), Pipeline.Auto);
        }

        RecordingInfo newest = runs[^1].Info;
        (string Path, RecordingInfo Info)[] alike = Array.FindAll(runs, run =>
            run.Info.IsSimulated == newest.IsSimulated && run.Info.Layout.Channels.SequenceEqual(newest.Layout.Channels)
        );
        if (alike.Length < runs.Length)
        {
            _advice.Add(
                $"{Words.Count(runs.Length - alike.Length, "older run")} from another source had to be left out."
            );
        }

        bool hasSignal = newest.Layout.Channels.Any(channel => channel.Kind == ChannelKind.Eeg);
        if (!hasSignal)
        {
            throw new MindwireException(
                "These runs hold band powers but no raw EEG, which Mindwire's own training needs. Use the headset's own commands, or Emotiv's training."
            );
        }

        TrialOptions trials = TrialsOf(newest.Layout.SampleRate);
        if (prior is not null)
        {
            // Left open, the classes would be the prior's alone.
            IEnumerable<string> cues = alike
                .SelectMany(run => run.Info.Markers)
                .Select(marker => marker.Label)
                .Where(ClassMap.CanBeAClass);
            trials = trials with
            {
                Classes = [.. cues.Distinct().Order(StringComparer.Ordinal).Select(cue => new TrialClass(cue, cue))],
            };
        }

        return (
            [new Subject(participant.Id, Subject.FromPaths([.. alike.Select(run => run.Path)])[0].Runs)],
            trials,
            kind == Kind.Speller ? Speller.Pipeline : Pipeline.Auto
        );
    }

    private TrialOptions TrialsOf(double rate) =>
        kind switch
        {
            Kind.Speller => Speller.Trials,
            Kind.Faces => new TrialOptions
            {
                Slide = new(0.5, 0.25),
                Preprocessing = new() { Band = new(1, Math.Min(45, rate / 2)) },
            },
            _ => new TrialOptions
            {
                Slide = new(2, 0.5),
                Preprocessing = new() { Band = new(8, Math.Min(32, rate / 2)) },
            },
        };

    private static RecordingInfo InfoOf(string path)
    {
        using RecordingReader reader = RecordingFile.Open(path);
        return reader.Info;
    }

    private sealed class Share(IProgress<double> whole, double start, double share) : IProgress<double>
    {
        public void Report(double value) => whole.Report(start + (share * value));
    }
}
