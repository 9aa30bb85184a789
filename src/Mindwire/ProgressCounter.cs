namespace Mindwire;

/// <summary>Adds up shares of work that threads finish in any order, and reports a total that only rises.</summary>
internal sealed class ProgressCounter(IProgress<double>? progress)
{
    /// <summary>The share of training or evaluating that stands for reading and filtering.</summary>
    public const double ReadingShare = 0.2;

    private readonly Lock _gate = new();
    private double _done;

    /// <summary>Follows one job that is worth this share and reports its own progress. Tell it 1 at the end.</summary>
    public Action<double> Part(double share)
    {
        double reached = 0;
        return done =>
        {
            lock (_gate)
            {
                Add(share * Math.Max(0, done - reached));
                reached = Math.Max(reached, done);
            }
        };
    }

    public void Add(double share)
    {
        lock (_gate)
        {
            _done += share;
            progress?.Report(Math.Min(1, _done));
        }
    }
}
