namespace Mindwire.ThinkGear.Native;

/// <summary>The vendor's TG_DATA_ constants, which are not the codes on the wire.</summary>
internal enum DataType
{
    Battery,
    PoorSignal,
    Attention,
    Meditation,
    Raw,
    Delta,
    Theta,
    Alpha1,
    Alpha2,
    Beta1,
    Beta2,
    Gamma1,
    Gamma2,
    BlinkStrength = 37,

    /// <summary>Programs may ask for it, but it is never updated.</summary>
    ReadyZone = 38,
    FilterType = 49,
}
