namespace Mindwire.Stages;

/// <summary>What a stage may use while it is fitted, beside the training examples.</summary>
/// <param name="Seed">The seed of all its random choices.</param>
/// <param name="Cancellation">Long fits check it often.</param>
internal sealed record FitContext(int Seed = 0, CancellationToken Cancellation = default)
{
    /// <summary>Things that the user should know about this one fit, such as a solver that did not converge.</summary>
    public List<string> Warnings { get; init; } = [];

    /// <summary>What the stages found, for the output and the report.</summary>
    public List<FitNote> Notes { get; init; } = [];

    /// <summary>The stages after the one that is being fitted, up to the classifier.</summary>
    public IReadOnlyList<Stage> Following { get; init; } = [];

    /// <summary>
    /// False where only the likeliest class will be read, so that calibration and the last digits can be spared.
    /// </summary>
    public bool NeedsProbabilities { get; init; } = true;

    /// <summary>A long fit tells it the share that is done, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>For an inner fit that is only compared with others, and of which the user hears nothing.</summary>
    public FitContext ForComparison() => new(Seed, Cancellation) { NeedsProbabilities = false };
}
