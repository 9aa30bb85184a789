namespace Mindwire;

/// <summary>Adds up shares of work that threads finish in any order, and reports a total that only rises.</summary>
internal sealed class ProgressCounter(IProgress<double>? progress)
{
    private readonly Lock _gate = new();
    private double _done;

    public void Add(double share)
    {
        lock (_gate)
            progress?.Report(Math.Min(1, _done += share));
    }
}
