using Mindwire.Devices;
using Mindwire.Devices.Simulation;
using Mindwire.Signals;

namespace Mindwire.Studio.Live;

/// <summary>Opens one source at a time, and pumps its blocks into the station.</summary>
internal sealed class Acquisition(Station station, SourceOptions options) : IProgress<string>
{
    private readonly Lock _gate = new();
    private Job? _current;
    private bool _isClosed;

    /// <summary>The Emotiv profile that was asked for with the latest source, if any.</summary>
    public string? Profile { get; private set; }

    /// <summary>Ends the source before, even one that is connecting, and returns once this one is open.</summary>
    /// <param name="address">Null for none.</param>
    /// <param name="profile">An Emotiv profile to load.</param>
    /// <exception cref="MindwireException">It cannot be opened.</exception>
    public Task SwitchAsync(string? address, string? profile = null)
    {
        var opened = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_gate)
        {
            Job? before = _current;
            string? wanted = _isClosed ? null : Unquote(address);
            Profile = profile;
            _current = Job.Start(async stop =>
            {
                try
                {
                    if (before is not null)
                        await before.StopAsync().ConfigureAwait(false);
                    if (wanted is not null)
                        await RunAsync(wanted, profile, opened, stop).ConfigureAwait(false);
                }
                finally
                {
                    opened.TrySetResult();
                }
            });
        }

        return opened.Task;
    }

    /// <summary>Ends the source, and opens none from now on.</summary>
    public Task CloseAsync()
    {
        lock (_gate)
            _isClosed = true;
        return SwitchAsync(null);
    }

    void IProgress<string>.Report(string value) =>
        station.Tell(state => state with { Connecting = state.Source is null ? value : null });

    /// <summary>Windows puts quotes around a path that is copied.</summary>
    private static string? Unquote(string? address) =>
        address?.Trim().Split(':', 2) is [string scheme, string target] && target.Trim() is ['"', .. string path, '"']
            ? $"{scheme}:{path}"
            : address?.Trim();

    private async Task RunAsync(string address, string? profile, TaskCompletionSource opened, CancellationToken stop)
    {
        string? problem;
        station.Tell(state => state with { Connecting = $"Connecting to {address}", Problem = null });
        try
        {
            SignalSource source = await OpenAsync(address, profile, stop).ConfigureAwait(false);
            await using (source.ConfigureAwait(false))
            {
                station.Attach(source, source is HeadsetSource ? 1 : options.Speed);
                opened.SetResult();
                await foreach (SampleBlock block in source.ReadAsync(stop).ConfigureAwait(false))
                    station.Push(block, SampleClock.Now);
                problem = $"{source.Name} has come to its end. Connect again to go on.";
            }
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            problem = null;
        }
        catch (Exception error)
        {
            // Whatever went wrong, the run is saved and the page is told.
            problem =
                error is MindwireException
                    ? Remedies.ForPage(error.Message)
                    : $"{address} failed: {error.Message} Connect again.";
        }

        station.Detach(problem);
        if (problem is not null)
            opened.TrySetException(new MindwireException(problem));
    }

    private async Task<SignalSource> OpenAsync(string address, string? profile, CancellationToken stop)
    {
        // Those simulators follow cues of their own, and the studio needs one that follows the page's.
        if (address.ToLowerInvariant() is "sim:" or "sim:imagery" or "sim:faces" or "sim:p300")
            return new SimulatedSubject(options with { Seed = options.Seed + Random.Shared.Next() });
        SourceOptions own = options with { Progress = this };
        if (!string.IsNullOrEmpty(profile))
            own = own with { Cortex = own.Cortex with { Profile = profile } };
        return await Sources.OpenAsync(address, own, stop).ConfigureAwait(false);
    }
}
