namespace Mindwire.Dsp.Wavelets;

/// <summary>An orthogonal wavelet, named as in PyWavelets. The number counts its vanishing moments.</summary>
public enum WaveletFamily
{
    /// <summary>Daubechies, 2 taps: the Haar wavelet.</summary>
    Db1,

    /// <summary>Daubechies, 4 taps.</summary>
    Db2,

    /// <summary>Daubechies, 6 taps.</summary>
    Db3,

    /// <summary>Daubechies, 8 taps.</summary>
    Db4,

    /// <summary>Daubechies, 10 taps.</summary>
    Db5,

    /// <summary>Daubechies, 12 taps.</summary>
    Db6,

    /// <summary>Daubechies, 14 taps.</summary>
    Db7,

    /// <summary>Daubechies, 16 taps.</summary>
    Db8,

    /// <summary>Daubechies, 18 taps.</summary>
    Db9,

    /// <summary>Daubechies, 20 taps.</summary>
    Db10,

    /// <summary>Symlet, 4 taps.</summary>
    Sym2,

    /// <summary>Symlet, 6 taps.</summary>
    Sym3,

    /// <summary>Symlet, 8 taps.</summary>
    Sym4,

    /// <summary>Symlet, 10 taps.</summary>
    Sym5,

    /// <summary>Symlet, 12 taps.</summary>
    Sym6,

    /// <summary>Symlet, 14 taps.</summary>
    Sym7,

    /// <summary>Symlet, 16 taps.</summary>
    Sym8,

    /// <summary>Symlet, 18 taps.</summary>
    Sym9,

    /// <summary>Symlet, 20 taps.</summary>
    Sym10,
}
