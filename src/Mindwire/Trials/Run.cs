using Mindwire.Signals;

namespace Mindwire.Trials;

/// <summary>One recording of a subject: its name for messages, and the way to open it.</summary>
internal sealed record Run(string Name, Func<RecordingReader> Open)
{
    /// <summary>Whether it belongs to a separate test set.</summary>
    public bool IsTest { get; init; }

    /// <summary>The full path of its file, if it has one.</summary>
    public string? File { get; init; }

    /// <summary>The same samples under other markers.</summary>
    public Run With(IReadOnlyList<Marker> markers) =>
        this with
        {
            Open = () =>
            {
                RecordingReader reader = Open();
                reader.Info = reader.Info with { Markers = markers };
                return reader;
            },
        };

    /// <summary>Reads a file that holds several subjects, and gives each one's segments as a run of its own.</summary>
    /// <exception cref="MindwireException">The file does not name subjects.</exception>
    public IEnumerable<(string Subject, Run Run)> BySubject()
    {
        using RecordingReader reader = Open();
        Recording whole = reader.ReadAll();
        IReadOnlyList<Segment> segments = whole.Info.Segments;
        if (segments.Count == 0 || segments.Any(segment => segment.Subject is null))
        {
            throw new MindwireException(
                $"{Name} has no column of subjects. Leave out --subject, and give each subject a folder."
            );
        }

        long[] starts = [.. segments.Select(segment => segment.Start), whole.Info.SampleCount];
        ILookup<int, Marker> markers = whole.Info.Markers.ToLookup(marker =>
            Array.BinarySearch(starts, marker.Sample) is var at && at >= 0 ? at : ~at - 1
        );
        return
        [
            .. Enumerable
                .Range(0, segments.Count)
                .GroupBy(i => segments[i].Subject!)
                .Select(
                    (parts, order) =>
                        (
                            parts.Key,
                            new Run(
                                order == 0 ? Name : $"{Name}, subject {parts.Key}",
                                Join(parts, order == 0 ? whole.Info.Warnings : []).OpenReader
                            )
                        )
                ),
        ];

        Recording Join(IEnumerable<int> parts, IReadOnlyList<string> warnings)
        {
            int channels = whole.Info.Layout.Channels.Count;
            List<float> frames = [];
            List<Marker> moved = [];
            List<Segment> joined = [];
            foreach (int i in parts)
            {
                long start = frames.Count / channels;
                joined.Add(segments[i] with { Start = start });
                moved.AddRange(markers[i].Select(marker => marker with { Sample = marker.Sample - starts[i] + start }));
                frames.AddRange(whole.Frames.Span[(int)(starts[i] * channels)..(int)(starts[i + 1] * channels)]);
            }

            return new Recording(
                whole.Info with
                {
                    SampleCount = frames.Count / channels,
                    Markers = moved,
                    Segments = joined,
                    Warnings = warnings,
                },
                frames.ToArray()
            );
        }
    }
}
