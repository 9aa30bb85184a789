using Mindwire.Decoding;
using Mindwire.Devices;
using Mindwire.Devices.Cortex;
using Mindwire.Studio.Live;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio.Training;

/// <summary>Runs one training at a time and shows its progress. It outlasts the page that asked for it.</summary>
internal sealed class TrainingJobs(Station station, Acquisition acquisition, SourceOptions options)
    : IProgress<double>,
        IProgress<string>
{
    private const double ProgressStep = 0.02;

    private readonly Lock _gate = new();
    private Job? _current;
    private double _shown;

    public Task TrainAsync(Kind kind, string? prior)
    {
        if (prior is not null && kind != Kind.Imagery)
            throw new MindwireException("Only imagery can start from a prior. Train from your own runs.");
        return Start("Scoring on held-out trials, then training on all", stop =>
            Task.Factory.StartNew(() => Train(stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        );

        // The participant is looked up only once the training has begun, from when on they cannot change.
        void Train(CancellationToken stop)
        {
            Model? start = prior is null ? null : station.Prior(prior);
            new Trainer(station.Participant, kind, start).Run(this, stop);
        }
    }

    public Task TrainEmotivAsync(string profile, string action, bool isExpression)
    {
        if (station.Source is not CortexSource source)
            throw new MindwireException("Emotiv's training needs an Emotiv headset. Connect one first.");
        if (string.IsNullOrWhiteSpace(profile))
            throw new MindwireException("Give the profile a name.");
        action = CortexTrainer.Find(action, isExpression);
        return Start($"Preparing to train {action}", stop =>
            RunEmotivAsync(source, profile, action, isExpression, stop)
        );
    }

    /// <summary>Returns once the training, if any, has stopped.</summary>
    public Task CancelAsync()
    {
        lock (_gate)
            return _current?.StopAsync() ?? Task.CompletedTask;
    }

    void IProgress<double>.Report(double value)
    {
        if (value - _shown < ProgressStep)
            return;
        _shown = value;
        Show(view => view with { Progress = value });
    }

    void IProgress<string>.Report(string value) => Show(_ => new TrainingView(0.5, value));

    private void Show(Func<TrainingView, TrainingView> change) =>
        station.Tell(state => state with { Training = state.Training is { } view ? change(view) : null });

    private Task Start(string message, Func<CancellationToken, Task> train)
    {
        lock (_gate)
        {
            station.BeginTraining(message);
            _shown = 0;
            _current = Job.Start(stop => RunAsync(train, stop));
            return _current.Running;
        }
    }

    private async Task RunAsync(Func<CancellationToken, Task> train, CancellationToken stop)
    {
        try
        {
            await train(stop).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The model before stays as it was.
        }
        finally
        {
            station.EndTraining();
        }
    }

    /// <summary>Cortex gives an application one session for a headset, so the source is closed meanwhile.</summary>
    private async Task RunEmotivAsync(
        CortexSource source,
        string profile,
        string action,
        bool isExpression,
        CancellationToken stop
    )
    {
        // A new profile exists only once the trainer is open.
        string? profileAfter = acquisition.Profile;
        await acquisition.SwitchAsync(null).ConfigureAwait(false);
        try
        {
            CortexTrainer trainer = await CortexTrainer
                .OpenAsync(profile, source.Headset.Id, options with { Progress = this }, stop)
                .ConfigureAwait(false);
            profileAfter = profile;
            await using (trainer.ConfigureAwait(false))
            {
                if (!await trainer.TrainAsync(action, isExpression, stop).ConfigureAwait(false))
                {
                    throw new MindwireException(
                        "Cortex found the signal too poor. Check the contact, and train again."
                    );
                }

                await trainer.SaveAsync(stop).ConfigureAwait(false);
            }
        }
        finally
        {
            // The page shows how that goes, so its failure need not hide the training's.
            await acquisition
                .SwitchAsync(source.Name, profileAfter)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
