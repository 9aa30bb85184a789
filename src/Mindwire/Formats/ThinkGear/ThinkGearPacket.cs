namespace Mindwire.Formats.ThinkGear;

/// <summary>The values in one packet from a NeuroSky headset. Those that it does not hold are null.</summary>
public readonly record struct ThinkGearPacket
{
    /// <summary>Raw samples in a second.</summary>
    public const int RawRate = 512;

    /// <summary>The nominal size of one count of <see cref="Raw"/>. It does not fit the older TGEM module.</summary>
    public const double MicrovoltsPerCount = 1.8 / 4096 / 2000 * 1e6;

    /// <summary>The <see cref="PoorSignal"/> of a sensor that does not touch the skin.</summary>
    public const byte NoContact = 200;

    /// <summary>One sample of EEG, in practice from -2048 to 2047.</summary>
    public short? Raw { get; init; }

    /// <summary>0 for a clean signal, and more for a noisier one. Above 0 the meters repeat old values.</summary>
    public byte? PoorSignal { get; init; }

    /// <summary>The attention meter.</summary>
    public ESense? Attention { get; init; }

    /// <summary>The meditation meter.</summary>
    public ESense? Meditation { get; init; }

    /// <summary>The eight band powers.</summary>
    public ThinkGearBands? Bands { get; init; }

    /// <summary>From 1 to 255. Headsets send none: <see cref="BlinkDetector"/> derives it.</summary>
    public byte? BlinkStrength { get; init; }

    /// <summary>The battery's level, from 0 to 127.</summary>
    public byte? Battery { get; init; }

    /// <summary>Beats a minute.</summary>
    public byte? HeartRate { get; init; }

    /// <summary>The milliseconds between two heartbeats.</summary>
    public ushort? BeatInterval { get; init; }

    /// <summary>One unsigned sample from an older module.</summary>
    public byte? Raw8Bit { get; init; }

    /// <summary>The mark with which an older module starts a section of raw samples; always 0.</summary>
    public byte? RawMarker { get; init; }

    /// <summary>What the MindWave's USB dongle reports.</summary>
    public DongleStatus? Dongle { get; init; }

    /// <summary>The headset that <see cref="Dongle"/> speaks of.</summary>
    public ushort? HeadsetId { get; init; }
}
