namespace Mindwire.Devices.Simulation;

/// <summary>The hand whose movement a subject imagines.</summary>
internal enum Hand
{
    None,
    Left,
    Right,
}
