namespace Mindwire.Studio;

/// <summary>Work in the background that can be stopped.</summary>
internal sealed class Job
{
    private readonly CancellationTokenSource _stop;

    private Job(CancellationTokenSource stop, Task running)
    {
        _stop = stop;
        Running = running;
    }

    public Task Running { get; }

    public static Job Start(Func<CancellationToken, Task> work)
    {
        var stop = new CancellationTokenSource();
        return new Job(stop, Task.Run(() => work(stop.Token)));
    }

    /// <summary>Returns once the work has ended, in whatever way.</summary>
    public async Task StopAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
