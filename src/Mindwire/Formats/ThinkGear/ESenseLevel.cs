namespace Mindwire.Formats.ThinkGear;

/// <summary>The named ranges of attention and meditation.</summary>
public enum ESenseLevel
{
    /// <summary>The headset could not compute it. This does not mean "very low".</summary>
    Unknown,

    /// <summary>1 to 20.</summary>
    StronglyLowered,

    /// <summary>21 to 40.</summary>
    Reduced,

    /// <summary>41 to 60.</summary>
    Neutral,

    /// <summary>61 to 80.</summary>
    SlightlyRaised,

    /// <summary>81 to 100.</summary>
    Raised,
}
