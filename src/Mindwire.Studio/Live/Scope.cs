using System.Runtime.InteropServices;
using Mindwire.Devices;
using Mindwire.Dsp;
using Mindwire.Dsp.Spectra;
using Mindwire.Signals;

namespace Mindwire.Studio.Live;

/// <summary>What the page shows of a signal: filtered traces, and a few times a second its spectrum and health.</summary>
internal sealed class Scope
{
    private const double HealthMilliseconds = 250;
    private const int TopFrequency = 60;

    // Mains hum belongs in the spectrum, but would hide the traces.
    private const double TopTraceFrequency = 40;

    private readonly SignalLayout _layout;
    private readonly SourceHealth _health;
    private readonly (Preprocessor Spectrum, Preprocessor Traces)? _filters;
    private readonly RunningSpectrum _spectrum;
    private readonly int[] _eeg;
    private string? _notice;
    private long _end;
    private double _shown;

    public Scope(SignalLayout layout)
    {
        _layout = layout;
        _health = new SourceHealth(layout, TimeProvider.System);
        _eeg =
        [
            .. Enumerable
                .Range(0, layout.Channels.Count)
                .Where(c => layout.Channels[c].Kind == ChannelKind.Eeg && layout.SampleRate >= 10),
        ];
        _filters =
            _eeg.Length > 0
                ? (UpTo(layout.SampleRate / 2), UpTo(Math.Min(TopTraceFrequency, layout.SampleRate / 2)))
                : null;
        _spectrum = new RunningSpectrum(layout.SampleRate, _eeg.Length, TopFrequency);
        Channels =
        [
            .. _eeg.Select(c => ChannelNames.Plain(layout.Channels[c].Name))
                .Select(name =>
                    Electrodes.Find(name) is { } place && Electrodes.FromAbove(place) is var above
                        ? new ChannelView(name, above.X, above.Y)
                        : new ChannelView(name, null, null)
                ),
        ];
    }

    public IReadOnlyList<ChannelView> Channels { get; }

    public void Show(SampleBlock block, double arrived, Tabs tabs)
    {
        _health.Add(block);
        foreach (Reading reading in block.Readings)
        {
            _notice = reading switch
            {
                Notice notice => notice.Message,
                LinkChange link => link.IsLive ? null : link.Message,
                _ => _notice,
            };
        }

        if (_filters is { } filters && !block.Frames.IsEmpty)
            tabs.Send(Traces(block, filters), isText: false);
        if (arrived - _shown < HealthMilliseconds && !block.Readings.OfType<LinkChange>().Any())
            return;
        _shown = arrived;
        tabs.Send(Health());
    }

    /// <summary>With no measure from the headset: clean EEG spreads over 2 to 60 µV, and 200 is movement or no contact.</summary>
    private static double Estimate(double spread) => spread < 0.5 ? 0 : Math.Clamp((200 - spread) / 140, 0, 1);

    private Preprocessor UpTo(double frequency) => new(_layout, _eeg, [], new() { Band = new(1, frequency) });

    private byte[] Traces(SampleBlock block, (Preprocessor Spectrum, Preprocessor Traces) filters)
    {
        int frames = block.Frames.Length / _layout.Channels.Count;
        var bytes = new byte[sizeof(double) + (frames * _eeg.Length * sizeof(float))];
        Span<float> values = MemoryMarshal.Cast<byte, float>(bytes.AsSpan(sizeof(double)));
        BitConverter.TryWriteBytes(bytes, (double)block.FirstSample);
        if (block.FirstSample != _end || block.StartsSegment)
        {
            filters.Spectrum.Reset();
            filters.Traces.Reset();
        }

        _end = block.FirstSample + frames;
        filters.Spectrum.Process(block.Frames.Span, values);
        _spectrum.Add(values);
        filters.Traces.Process(block.Frames.Span, values);
        return bytes;
    }

    private HealthMessage Health()
    {
        (double[] spectrum, double[] spreads) = _spectrum.Take();
        ContactQuality? contact = _health.Contact;
        BandView[] bands =
            spectrum.Length > 0
                ?
                [
                    .. EegBands
                        .At(_layout.SampleRate)
                        .Select(band => new BandView(
                            band.Name,
                            spectrum.Where((_, i) => i + 1 >= band.Band.Low && i + 1 < band.Band.High).Sum()
                        )),
                ]
                : [.. _health.MeanBands().Select(band => new BandView(band.Name, band.Power))];
        return new HealthMessage(
            _health.Time,
            _health.IsLive,
            _notice,
            _health.MeasuredRate,
            _health.Lost,
            _health.Damaged,
            [
                .. Channels.Select(
                    (channel, c) =>
                        contact is null
                            ? Estimate(spreads[c])
                            : contact.Electrodes.GetValueOrDefault(channel.Name, contact.Value)
                ),
            ],
            contact is null,
            contact?.Problem,
            _health.Meters,
            _health.Blinks,
            spectrum,
            bands
        );
    }
}
