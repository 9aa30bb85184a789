namespace Mindwire.Signals;

/// <summary>
/// The rate and channels of a signal. Samples always come as frames: one value for each channel, then the next
/// instant. A lost sample is <see cref="float.NaN"/>.
/// </summary>
public sealed class SignalLayout
{
    /// <summary>Describes a signal of at least one channel, at a rate above 0 Hz.</summary>
    public SignalLayout(double sampleRate, IEnumerable<Channel> channels)
    {
        if (!double.IsFinite(sampleRate) || sampleRate <= 0)
            throw new ArgumentOutOfRangeException(nameof(sampleRate), sampleRate, "The rate must be above 0 Hz.");
        SampleRate = sampleRate;
        Channels = [.. channels];
        if (Channels.Count == 0)
            throw new ArgumentException("A signal needs at least one channel.", nameof(channels));
    }

    /// <summary>Frames per second.</summary>
    public double SampleRate { get; }

    /// <summary>The channels, in the order of the values in a frame.</summary>
    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>The whole number of samples nearest to a time in seconds.</summary>
    internal long SamplesIn(double seconds) => (long)Math.Round(seconds * SampleRate);
}
