using Mindwire.Devices;
using Mindwire.Devices.Simulation;
using Mindwire.Signals;

namespace Mindwire.Studio.Live;

/// <summary>Opens one source at a time, and pumps its blocks into the station.</summary>
internal sealed class Acquisition(Station station, SourceOptions options) : IProgress<string>
{
    private readonly Lock _gate = new();
    private (CancellationTokenSource? Stop, Task Running) _current = (null, Task.CompletedTask);

    /// <summary>Ends the source before, even one that is still connecting, and returns once this one delivers.</summary>
    /// <param name="address">Null for none.</param>
    /// <param name="profile">An Emotiv profile to load.</param>
    /// <exception cref="MindwireException">It cannot be opened.</exception>
    public Task SwitchAsync(string? address, string? profile = null)
    {
        var opened = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            (CancellationTokenSource? before, Task ending) = _current;
            var stop = new CancellationTokenSource();
            _current = (
                stop,
                Task.Run(async () =>
                {
                    await (before?.CancelAsync() ?? Task.CompletedTask).ConfigureAwait(false);
                    await ending.ConfigureAwait(false);
                    before?.Dispose();
                    if (address is not null)
                        await RunAsync(address.Trim(), profile, opened, stop.Token).ConfigureAwait(false);
                    opened.TrySetResult();
                })
            );
        }

        return opened.Task;
    }

    void IProgress<string>.Report(string value) =>
        station.Tell(state => state with { Connecting = state.Source is null ? value : null });

    private async Task RunAsync(string address, string? profile, TaskCompletionSource opened, CancellationToken stop)
    {
        string? problem = null;
        station.Tell(state => state with { Connecting = $"Connecting to {address}", Problem = null });
        try
        {
            SourceOptions own = options with
            {
                Progress = this,
                Cortex = options.Cortex with
                {
                    Profile = string.IsNullOrEmpty(profile) ? options.Cortex.Profile : profile,
                },
            };
            SignalSource source = address.ToLowerInvariant() is "sim:" or "sim:imagery" or "sim:faces" or "sim:p300"
                ? new SimulatedSubject(own with { Seed = options.Seed + Random.Shared.Next() })
                : await Sources.OpenAsync(address, own, stop).ConfigureAwait(false);
            await using (source.ConfigureAwait(false))
            {
                station.Attach(source, source is HeadsetSource ? 1 : options.Speed);
                opened.SetResult();
                await foreach (SampleBlock block in source.ReadAsync(stop).ConfigureAwait(false))
                    station.Push(block, SampleClock.Now);
                problem = $"{source.Name} has come to its end. Connect again to go on.";
            }
        }
        catch (Exception error)
        {
            // Whatever went wrong, the run is saved and the page is told.
            problem =
                stop.IsCancellationRequested ? null
                : error is MindwireException ? error.Message
                : $"{address} failed: {error.Message} Connect again.";
        }

        station.Attach(null, 1, problem);
        if (problem is not null)
            opened.TrySetException(new MindwireException(problem));
    }
}
