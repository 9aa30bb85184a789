namespace Mindwire.Formats.ThinkGear;

/// <summary>The band powers that a headset computes once a second. They have no unit.</summary>
/// <param name="Delta">0.5-2.75 Hz.</param>
/// <param name="Theta">3.5-6.75 Hz.</param>
/// <param name="LowAlpha">7.5-9.25 Hz.</param>
/// <param name="HighAlpha">10-11.75 Hz.</param>
/// <param name="LowBeta">13-16.75 Hz.</param>
/// <param name="HighBeta">18-29.75 Hz.</param>
/// <param name="LowGamma">31-39.75 Hz.</param>
/// <param name="MidGamma">41-49.75 Hz. The ThinkGear Connector calls it high gamma.</param>
public readonly record struct ThinkGearBands(
    float Delta,
    float Theta,
    float LowAlpha,
    float HighAlpha,
    float LowBeta,
    float HighBeta,
    float LowGamma,
    float MidGamma
)
{
    /// <summary>The number of bands.</summary>
    public const int Count = 8;

    /// <summary>The largest power that the usual row of 24-bit integers holds.</summary>
    internal const int Most = 0xFFFFFF;

    /// <summary>A band by its place, from 0 for delta to 7.</summary>
    public float this[int band] =>
        band switch
        {
            0 => Delta,
            1 => Theta,
            2 => LowAlpha,
            3 => HighAlpha,
            4 => LowBeta,
            5 => HighBeta,
            6 => LowGamma,
            7 => MidGamma,
            _ => throw new ArgumentOutOfRangeException(nameof(band), band, "The bands are 0 to 7."),
        };

    internal static ThinkGearBands From(ReadOnlySpan<float> powers) =>
        new(powers[0], powers[1], powers[2], powers[3], powers[4], powers[5], powers[6], powers[7]);
}
