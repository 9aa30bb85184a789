using Mindwire.Signals;

namespace Mindwire.Dsp.Spectra;

/// <summary>The five bands of band power. Each includes its lower edge and not its upper one.</summary>
internal static class EegBands
{
    public static IReadOnlyList<(string Name, FrequencyBand Band)> All { get; } =
    [
        ("theta", new(4, 8)),
        ("alpha", new(8, 12)),
        ("low beta", new(12, 16)),
        ("high beta", new(16, 25)),
        ("gamma", new(25, 45)),
    ];

    /// <summary>The bands that start below half the rate.</summary>
    public static (string Name, FrequencyBand Band)[] At(double rate) =>
        [.. All.Where(entry => entry.Band.Low < rate / 2)];
}
