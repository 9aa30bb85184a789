namespace Mindwire.Dsp.Spectra;

/// <summary>
/// How a power spectrum is estimated from M segments (Manoilov 2006). Smoothing and averaging both cut its scatter by
/// √M; neither lowers the noise floor.
/// </summary>
public enum SpectrumMethod
{
    /// <summary>The periodogram of one stretch that is M segments long, less its mean and with no taper.</summary>
    Raw,

    /// <summary>Every M-th point of the centred M-point moving average of <see cref="Raw"/>.</summary>
    Smooth,

    /// <summary>
    /// The mean of the periodograms of M separate segments, each less its mean and under a Hann taper.
    /// </summary>
    Average,
}
