namespace Mindwire.Signals;

/// <summary>A range of frequencies.</summary>
/// <param name="Low">The lower edge in Hz; 0 for no lower edge.</param>
/// <param name="High">The upper edge in Hz.</param>
public readonly record struct FrequencyBand(double Low, double High)
{
    /// <summary>The band as "8-32 Hz".</summary>
    public override string ToString() => $"{Words.Number(Low)}-{Words.Number(High)} Hz";
}
