namespace Mindwire.Decoding;

/// <summary>How a model is trained.</summary>
public sealed record TrainingOptions
{
    /// <summary>The seed of every random choice. The same data and seed give the same model.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// An imagery model that <see cref="Pipelines.Pipeline.Auto"/> made of other people. It is weighed against the
    /// subject's own trials, and its channels are used.
    /// </summary>
    public Model? Prior { get; init; }

    /// <summary>Told the share of the work that is done, from 0 to 1, on any thread.</summary>
    public IProgress<double>? Progress { get; init; }
}
