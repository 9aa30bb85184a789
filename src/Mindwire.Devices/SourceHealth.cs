using Mindwire.Decoding;
using Mindwire.Formats.ThinkGear;
using Mindwire.Signals;

namespace Mindwire.Devices;

/// <summary>
/// Follows a stream to say how it is doing: its measured rate, losses, amplitudes and latest readings.
/// </summary>
internal sealed class SourceHealth(SignalLayout layout, TimeProvider clock)
{
    private const double RateSeconds = 5;
    private const double LeastRateSeconds = 0.5;
    private const int MostArrivals = 4096;

    // One gesture spans many of Emotiv's samples, so a blink is a new one only after this many seconds.
    private const double BlinkPause = 0.2;

    private readonly Queue<(long Timestamp, long Received)> _arrivals = new();
    private readonly double[] _origin = new double[layout.Channels.Count];
    private readonly double[] _sums = new double[layout.Channels.Count];
    private readonly double[] _squares = new double[layout.Channels.Count];
    private int _summed;
    private long _end;

    /// <summary>Seconds of signal so far, gaps included.</summary>
    public double Time => _end / layout.SampleRate;

    public long Received { get; private set; }

    public long Lost => _end - Received;

    /// <summary>The packets that came damaged.</summary>
    public int Damaged { get; private set; }

    /// <summary>The samples a second over the last five; null until there is enough to tell.</summary>
    public double? MeasuredRate { get; private set; }

    public bool IsLive { get; private set; } = true;

    public ContactQuality? Contact { get; private set; }

    public BandPowers? Bands { get; private set; }

    public SortedDictionary<string, double?> Meters { get; } = new(StringComparer.Ordinal);

    /// <summary>The latest detection that was not neutral, and when it came.</summary>
    public (Detection Detection, double Time)? Detected { get; private set; }

    public int Blinks { get; private set; }

    public void Add(SampleBlock block)
    {
        int channels = layout.Channels.Count;
        for (ReadOnlySpan<float> rest = block.Frames.Span; !rest.IsEmpty; rest = rest[channels..])
            Add(rest[..channels]);
        _end = block.End(layout);
        Damaged += block.Markers.Count(marker => marker.Label == ThinkGearFrame.DamageLabel);
        foreach (Reading reading in block.Readings)
            Add(reading);
        if (!block.Frames.IsEmpty)
            MeasureRate();
    }

    /// <summary>The headset's latest power in each band, averaged over the electrodes.</summary>
    public (string Name, double Power)[] MeanBands()
    {
        if (Bands is not { } bands)
            return [];
        return
        [
            .. bands
                .Names.Zip(bands.Values)
                .Where(band => float.IsFinite(band.Second))
                .GroupBy(band => band.First.Split('.')[^1], band => (double)band.Second)
                .Select(band => (band.Key, band.Average())),
        ];
    }

    /// <summary>The standard deviation of each EEG channel since the last call, in microvolts.</summary>
    public (string Name, double Spread)[] TakeSpreads()
    {
        (string, double)[] spreads =
        [
            .. layout
                .Channels.Index()
                .Where(channel => channel.Item.Kind == ChannelKind.Eeg && _summed > 1)
                .Select(channel => (ChannelNames.Plain(channel.Item.Name), Spread(channel.Index))),
        ];
        Array.Clear(_sums);
        Array.Clear(_squares);
        _summed = 0;
        return spreads;
    }

    private double Spread(int channel)
    {
        double mean = _sums[channel] / _summed;
        return Math.Sqrt(Math.Max(0, (_squares[channel] / _summed) - (mean * mean)));
    }

    private void Add(ReadOnlySpan<float> frame)
    {
        if (float.IsNaN(frame[0]))
            return;
        Received++;
        for (int c = 0; c < frame.Length; c++)
        {
            _origin[c] = _summed == 0 ? frame[c] : _origin[c];
            double value = double.IsFinite(frame[c] - _origin[c]) ? frame[c] - _origin[c] : 0;
            _sums[c] += value;
            _squares[c] += value * value;
        }

        _summed++;
    }

    private void Add(Reading reading)
    {
        switch (reading)
        {
            case LinkChange link:
                IsLive = link.IsLive;
                MeasuredRate = null;
                _arrivals.Clear();
                break;
            case ContactQuality contact:
                Contact = contact;
                break;
            case BandPowers bands:
                Bands = bands;
                break;
            case Meter meter:
                Meters[meter.Name] = meter.Value;
                break;
            case Detection { Name: not Decision.Neutral } detection:
                bool wasBlinking = Detected is ({ Name: "blink" }, var last) && Time - last <= BlinkPause;
                if (detection.Name == "blink" && !wasBlinking)
                    Blinks++;
                Detected = (detection, Time);
                break;
        }
    }

    private void MeasureRate()
    {
        long now = clock.GetTimestamp();
        _arrivals.Enqueue((now, Received));
        while (_arrivals.Count > MostArrivals || (_arrivals.Count > 2 && Span() > RateSeconds))
            _arrivals.Dequeue();
        if (Span() >= LeastRateSeconds)
            MeasuredRate = (Received - _arrivals.Peek().Received) / Span();

        double Span() => clock.GetElapsedTime(_arrivals.Peek().Timestamp, now).TotalSeconds;
    }
}
