namespace Mindwire.Formats.ThinkGear;

/// <summary>Attention or meditation, as the headset computes it.</summary>
/// <param name="Value">From 1 to 100; 0 where it could not be computed.</param>
public readonly record struct ESense(byte Value)
{
    /// <summary>The vendor's name for the value. One on a border, such as 40, takes the lower level.</summary>
    public ESenseLevel Level => Value is 0 or > 100 ? ESenseLevel.Unknown : (ESenseLevel)((Value + 19) / 20);
}
