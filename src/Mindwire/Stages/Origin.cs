namespace Mindwire.Stages;

/// <summary>Where an example comes from.</summary>
/// <param name="Subject">The number of its subject.</param>
/// <param name="Run">The number of its recording.</param>
/// <param name="Start">Its first sample there.</param>
/// <param name="Seen">How many background windows of that recording ended no later than it did.</param>
internal readonly record struct Origin(int Subject, int Run, long Start, int Seen);

/// <summary>
/// The windows of each recording that were cut without regard to its markers; see <see cref="Drift"/>.
/// </summary>
/// <param name="Samples">The length of every window.</param>
/// <param name="Runs">For each recording, the first sample and the row of each window.</param>
internal sealed record Background(int Samples, (long Start, float[] Row)[][] Runs)
{
    /// <summary>Without the windows that share a sample with any of those examples.</summary>
    public Background Without(IEnumerable<Origin> examples)
    {
        ILookup<int, long> starts = examples.ToLookup(origin => origin.Run, origin => origin.Start);
        return this with { Runs = [.. Runs.Select((windows, run) => Apart(windows, starts[run]))] };
    }

    private (long Start, float[] Row)[] Apart((long Start, float[] Row)[] windows, IEnumerable<long> starts) =>
        Array.FindAll(windows, window => starts.All(start => Math.Abs(start - window.Start) >= Samples));
}
