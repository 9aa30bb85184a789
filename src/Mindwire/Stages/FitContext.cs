namespace Mindwire.Stages;

/// <summary>What a stage may use while it is fitted, beside the training examples.</summary>
/// <param name="Seed">The seed of all its random choices.</param>
/// <param name="Cancellation">Long fits check it often.</param>
internal sealed record FitContext(int Seed = 0, CancellationToken Cancellation = default)
{
    /// <summary>Things that the user should know about this one fit, such as a solver that did not converge.</summary>
    public List<string> Warnings { get; init; } = [];
}
