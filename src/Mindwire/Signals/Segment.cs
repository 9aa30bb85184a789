namespace Mindwire.Signals;

/// <summary>
/// The start of a stretch that does not continue the samples before it, such as each trial of a file that holds only
/// cut-out trials. Filters start afresh there, and no window reaches across it.
/// </summary>
/// <param name="Start">The number of its first sample. It ends where the next one starts.</param>
public sealed record Segment(long Start)
{
    /// <summary>Whose it is, in a file that holds several subjects.</summary>
    public string? Subject { get; init; }
}
