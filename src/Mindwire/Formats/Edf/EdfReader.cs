using Mindwire.Formats.Binary;
using Mindwire.Signals;

namespace Mindwire.Formats.Edf;

/// <summary>Opens EDF, EDF+, BDF and BDF+.</summary>
internal static class EdfReader
{
    public static RecordingReader Open(InputFile file)
    {
        EdfHeader header = EdfHeader.Read(file);
        List<RecordChannel> stored = [],
            annotations = [];
        List<Channel> channels = [];
        long recordBytes = 0;
        foreach (EdfSignal signal in header.Signals)
        {
            if (signal.Samples == 0)
            {
                file.Warnings.Add($"The signal {signal.Label} has no samples, so it is left out.");
            }
            else if (signal.HoldsAnnotations)
            {
                annotations.Add(new RecordChannel(recordBytes, signal.Samples, new SampleCodec(header.Type)));
            }
            else
            {
                (Channel channel, SampleCodec codec) = Describe(signal, header, file);
                channels.Add(channel);
                stored.Add(new RecordChannel(recordBytes, signal.Samples, codec));
            }

            recordBytes += (long)signal.Samples * header.SampleBytes;
        }

        if (stored.Count == 0)
        {
            throw new MindwireException(
                $"{file.Path} holds annotations but no signal. Open the recording that they belong to."
            );
        }

        file.Require(header.RecordSeconds > 0, "its records last 0 s, so its rate is unknown");
        long records = RecordLayout.CountRecords(file, header.Bytes, recordBytes, header.Records);
        var layout = new RecordLayout(header.Bytes, recordBytes, records, [.. stored]);
        SignalLayout signals = ChannelGuess.Layout(
            Rate(layout.Frames),
            [
                .. channels.Zip(stored, (channel, at) =>
                    at.Samples < layout.Frames ? channel with { NativeRate = Rate(at.Samples) } : channel
                ),
            ],
            file
        );

        var timeline = new EdfTimeline(file, layout, signals.SampleRate, header.IsDiscontinuous);
        List<EdfAnnotation> events = new EdfAnnotations(file, layout, annotations, timeline.Add).Events;
        var info = new RecordingInfo(signals, timeline.Timeline.SampleCount)
        {
            Format = header.FormatName,
            StartTime = header.Start?.AddTicks((long)Math.Round(timeline.Origin * TimeSpan.TicksPerSecond)),
            Markers =
            [
                .. events
                    .Select(note => new Marker(
                        signals.SamplesIn(note.Onset - timeline.Origin),
                        note.Text,
                        signals.SamplesIn(note.Duration)
                    ))
                    .OrderBy(marker => marker.Sample),
            ],
        };
        if (
            events.Count == 0
            && channels.FindIndex(channel => IsStatus(channel.Name, header.Type)) is >= 0 and var status
        )
        {
            info = info with
            {
                Markers =
                [
                    .. TriggerMarkers
                        .Find(file, signals, layout, status, TriggerMarkers.BioSemiMask)
                        .Select(timeline.Timeline.Place),
                ],
            };
        }

        List<string> labels =
        [
            .. header
                .Signals.Where(signal => signal.Samples > 0 && !signal.HoldsAnnotations)
                .Select(signal => signal.Label),
        ];
        (info, List<Hole> holes) = EdfExtras.Restore(info, header.Description, labels);
        return timeline.Timeline.Reader(
            info,
            new RecordReader(new RecordingInfo(signals, layout.FrameCount), file, layout),
            file,
            holes
        );

        double Rate(int samples) => ChannelGuess.Rate(samples / header.RecordSeconds);
    }

    /// <summary>Whether it is BioSemi's channel of codes.</summary>
    private static bool IsStatus(string label, SampleType type) =>
        type == SampleType.Int24 && label.Equals("Status", StringComparison.OrdinalIgnoreCase);

    private static (Channel Channel, SampleCodec Codec) Describe(EdfSignal signal, EdfHeader header, InputFile file)
    {
        SampleType type = header.Type;
        (Channel channel, double factor) = EdfExtras.Restore(signal) is { } ours
            ? (ours, 1)
            : ChannelGuess.From(signal.Label, signal.Unit);
        // Other writers store the codes themselves, whatever range they state.
        if (IsStatus(signal.Label, type) && channel.Kind == ChannelKind.Trigger && !EdfExtras.IsOurs(header.Description))
            return (channel, new SampleCodec(type));
        if (signal.Gain is { } known && double.IsFinite(known) && known != 0)
        {
            return (
                channel,
                new SampleCodec(
                    type,
                    known * factor,
                    (signal.PhysicalMin!.Value - (known * signal.DigitalMin!.Value)) * factor
                )
            );
        }

        file.Warnings.Add(
            $"The header gives no usable range for {signal.Label}, so its values are the stored numbers, unscaled."
        );
        return (channel, new SampleCodec(type));
    }
}
