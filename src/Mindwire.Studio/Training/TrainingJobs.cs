using Mindwire.Devices;
using Mindwire.Devices.Cortex;
using Mindwire.Studio.Live;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio.Training;

/// <summary>Runs one training at a time and shows its progress. It goes on if the page that asked for it is reloaded.</summary>
internal sealed class TrainingJobs(Station station, Acquisition acquisition, SourceOptions options)
    : IProgress<double>,
        IProgress<string>
{
    private readonly Lock _gate = new();
    private (CancellationTokenSource? Stop, Task Running) _current = (null, Task.CompletedTask);
    private double _shown;

    public Task TrainAsync(Kind kind, string? prior)
    {
        if (prior is not null && kind != Kind.Imagery)
            throw new MindwireException("Only imagery can start from a prior. Train from your own runs.");
        var trainer = new Trainer(station.Participant, kind, prior is null ? null : station.Prior(prior));
        return Start("Scoring on held-out trials, then training on all", stop =>
            Task.Factory.StartNew(
                () => trainer.Run(this, stop),
                stop,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
        );
    }

    /// <summary>Cortex gives an application one session for a headset, so the source is closed meanwhile.</summary>
    public Task TrainEmotivAsync(string profile, string action, bool isExpression)
    {
        string address = station.Source is CortexSource source
            ? source.Name
            : throw new MindwireException("Emotiv's training needs an Emotiv headset. Connect one first.");
        if (string.IsNullOrWhiteSpace(profile))
            throw new MindwireException("Give the profile a name.");
        action = CortexTrainer.Find(action, isExpression);
        return Start($"Preparing to train {action}", async stop =>
        {
            await acquisition.SwitchAsync(null).ConfigureAwait(false);
            try
            {
                CortexTrainer trainer = await CortexTrainer
                    .OpenAsync(
                        profile,
                        address.Split(':', 2)[1] is { Length: > 0 } id ? id : null,
                        options with
                        {
                            Progress = this,
                        },
                        stop
                    )
                    .ConfigureAwait(false);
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
                await acquisition.SwitchAsync(address, profile).ConfigureAwait(false);
            }
        });
    }

    /// <summary>Returns once the training, if any, has stopped.</summary>
    public async Task CancelAsync()
    {
        (CancellationTokenSource? stop, Task running) = _current;
        await (stop?.CancelAsync() ?? Task.CompletedTask).ConfigureAwait(false);
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    void IProgress<double>.Report(double value)
    {
        if (value - _shown >= 0.02)
            station.Tell(state => state with { Training = state.Training! with { Progress = _shown = value } });
    }

    void IProgress<string>.Report(string value) =>
        station.Tell(state => state with { Training = state.Training is null ? null : new TrainingView(0.5, value) });

    private Task Start(string message, Func<CancellationToken, Task> train)
    {
        lock (_gate)
        {
            station.Tell(state =>
                state is { Training: null, Run: null }
                    ? state with
                    {
                        Training = new TrainingView(_shown = 0, message),
                        Problem = null,
                    }
                    : throw new MindwireException("A run or a training is in progress. Finish or stop that first.")
            );
            var stop = new CancellationTokenSource();
            _current = (stop, RunAsync(train, stop.Token));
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
            station.Refresh();
            station.Tell(state => state with { Training = null });
        }
    }
}
