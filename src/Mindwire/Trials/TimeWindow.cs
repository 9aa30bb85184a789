namespace Mindwire.Trials;

/// <summary>A stretch of time relative to a marker.</summary>
/// <param name="Start">Seconds from the marker to the first sample; negative before it.</param>
/// <param name="End">Seconds from the marker to the end.</param>
public readonly record struct TimeWindow(double Start, double End)
{
    /// <summary>The window as "0 to 3 s".</summary>
    public override string ToString() => $"{Words.Number(Start)} to {Words.Number(End)} s";
}
