namespace Mindwire.Formats.ThinkGear;

/// <summary>What the MindWave's USB dongle says about its radio link.</summary>
public enum DongleStatus
{
    /// <summary>It has linked to a headset.</summary>
    Linked,

    /// <summary>Its search found no headset.</summary>
    NotFound,

    /// <summary>The link has ended.</summary>
    Unlinked,

    /// <summary>It refused a command.</summary>
    Refused,

    /// <summary>It waits for a command.</summary>
    Idle,

    /// <summary>It is looking for a headset.</summary>
    Searching,
}
