using Mindwire.Decoding;
using Mindwire.Evaluation;
using Mindwire.Formats;
using Mindwire.Pipelines;
using Mindwire.Reports;
using Mindwire.Signals;
using Mindwire.Spelling;
using Mindwire.Studio.Protocols;
using Mindwire.Studio.Storage;
using Mindwire.Trials;

namespace Mindwire.Studio.Training;

/// <summary>Scores and trains one kind of model on a participant's runs, and saves it with its report.</summary>
internal sealed class Trainer(ParticipantFolder participant, Kind kind, Model? prior)
{
    // The shares of the progress bar. The report takes the rest.
    private const double ScoringShare = 0.7;
    private const double TrainingShare = 0.25;

    private readonly List<string> _advice = [];

    public void Run(IProgress<double> progress, CancellationToken cancellation)
    {
        SavedRun[] all = participant.Runs;
        SavedRun[] material = Material.Of(all, kind);
        bool isReplayed = material.Any(run => run.Replayed);
        if (!isReplayed && all.Count(run => run.Kind == kind && run.Replayed) is > 0 and int replayed)
            _advice.Add($"{Words.Count(replayed, "run")} from a replay had to be left out.");
        (Subject[] subject, TrialOptions trials, Pipeline pipeline) = Choose(material);
        var scoring = new EvaluationOptions { Prior = prior, Progress = new Share(progress, 0, ScoringShare) };
        EvaluationResult? evaluation = null;
        try
        {
            evaluation =
                subject.Length == 0 ? null : Evaluator.Evaluate(subject, trials, [pipeline], scoring, cancellation);
        }
        catch (MindwireException error)
        {
            string cause = Remedies.ForPage(error.Message).Split(". ")[0].TrimEnd('.');
            _advice.Add($"Record another run, so that there are trials to hold out. {cause}.");
        }

        Model model = Model.Train(
            subject,
            trials,
            pipeline,
            new TrainingOptions { Prior = prior, Progress = new Share(progress, ScoringShare, TrainingShare) },
            cancellation
        );
        string? report = evaluation is null
            ? null
            : Report.ToHtml(evaluation, new ReportOptions { Subjects = subject, Evaluation = scoring }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        TrainedModel summary = Verdicts.Summarise(kind, model, evaluation, _advice);
        if (isReplayed && subject.Length > 0)
            summary = Verdicts.OfReplay(summary);
        participant.Save(model, summary with { Runs = Material.Stamps(material), Channels = model.Channels }, report);
    }

    private (Subject[] Subject, TrialOptions Trials, Pipeline Pipeline) Choose(SavedRun[] material)
    {
        (string Path, RecordingInfo Info)[] runs = UsableRuns(material);
        if (runs.Length == 0)
        {
            return prior is null
                ? throw new MindwireException($"{participant.Id} has no recording of this kind yet. Record one first.")
                : ([], new(), Pipeline.Auto);
        }

        SignalLayout layout = runs[^1].Info.Layout;
        if (!layout.Channels.Any(channel => channel.Kind == ChannelKind.Eeg))
        {
            throw new MindwireException(
                "These runs hold band powers but no raw EEG, which Mindwire's own training needs. "
                    + "Use the headset's own commands, or Emotiv's training."
            );
        }

        TrialOptions trials = TrialsOf(layout.SampleRate);
        if (prior is not null)
        {
            // Left open, the classes would be the prior's alone.
            IEnumerable<string> cues = runs.SelectMany(run => CuesOf(run.Info))
                .Distinct()
                .Order(StringComparer.Ordinal);
            trials = trials with { Classes = [.. cues.Select(cue => new TrialClass(cue, cue))] };
        }

        // Warnings are stored with the model, so they name no folder.
        IEnumerable<Run> files = Subject.FromPaths([.. runs.Select(run => run.Path)])[0].Runs;
        var subject = new Subject(participant.Id, files.Select(run => run with { Name = Path.GetFileName(run.Name) }));
        return ([subject], trials, kind == Kind.Speller ? Speller.Pipeline : Pipeline.Auto);
    }

    /// <summary>
    /// A person's runs and the simulator's are never mixed, nor those of different headsets: the newest run decides.
    /// </summary>
    private (string Path, RecordingInfo Info)[] UsableRuns(SavedRun[] material)
    {
        (string Path, RecordingInfo Info)[] runs =
        [
            .. material
                .Select(run => participant.Recording(run.File))
                .Select(path => (Path: path, Info: InfoOf(path)))
                .Where(run => CuesOf(run.Info).Any()),
        ];
        (string, RecordingInfo)[] alike = Array.FindAll(runs, run => AreAlike(run.Info, runs[^1].Info));
        int leftOut = runs.Length - alike.Length;
        if (leftOut > 0)
            _advice.Add($"{Words.Count(leftOut, "older run")} from another source had to be left out.");
        return alike;
    }

    private TrialOptions TrialsOf(double rate) =>
        kind switch
        {
            Kind.Speller => Speller.Trials,
            Kind.Faces => new TrialOptions
            {
                Slide = new(Protocol.WindowSeconds(kind), 0.25),
                Preprocessing = new() { Band = new(1, Math.Min(45, rate / 2)) },
            },
            _ => new TrialOptions
            {
                Slide = new(Protocol.WindowSeconds(kind), 0.5),
                Preprocessing = new() { Band = new(8, Math.Min(32, rate / 2)) },
            },
        };

    private static bool AreAlike(RecordingInfo one, RecordingInfo other) =>
        one.IsSimulated == other.IsSimulated && one.Layout.Channels.SequenceEqual(other.Layout.Channels);

    private static IEnumerable<string> CuesOf(RecordingInfo run) =>
        run.Markers.Select(marker => marker.Label).Where(ClassMap.CanBeAClass);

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
