using System.Numerics;

namespace Mindwire.Signals;

/// <summary>The path of light that a NIRS channel measures.</summary>
/// <param name="Source">The number of the light source, from 1.</param>
/// <param name="Detector">The number of the detector, from 1.</param>
/// <param name="Wavelength">In nanometres; null for a channel that holds a concentration.</param>
public sealed record Optics(int Source, int Detector, double? Wavelength)
{
    /// <summary>Where the source is, in millimetres; null where the file does not say.</summary>
    public Vector3? SourcePosition { get; init; }

    /// <summary>Where the detector is, in millimetres; null where the file does not say.</summary>
    public Vector3? DetectorPosition { get; init; }

    /// <summary>Millimetres from the source to the detector, where both positions are known.</summary>
    public double? Distance => (SourcePosition - DetectorPosition)?.Length();
}
