using Mindwire.Signals;

namespace Mindwire.Formats.Binary;

/// <summary>Fits the events that a file lists apart from its samples to the samples that it holds.</summary>
internal static class EventList
{
    /// <summary>The markers in order of time. Those outside the recording are left out, with a warning.</summary>
    public static Marker[] Within(IReadOnlyCollection<Marker> markers, long samples, InputFile file)
    {
        Marker[] inside =
        [
            .. markers.Where(marker => marker.Sample >= 0 && marker.Sample <= samples).OrderBy(marker => marker.Sample),
        ];
        if (inside.Length < markers.Count)
        {
            file.Warnings.Add(
                $"{Words.Count(markers.Count - inside.Length, "marker")} lay outside the recording, and had to be "
                    + "left out."
            );
        }

        return inside;
    }

    /// <summary>The stretches that begin at these samples; none where the recording is one stretch.</summary>
    public static Segment[] Segments(IEnumerable<long> starts, long samples)
    {
        long[] later = [.. starts.Where(start => start > 0 && start < samples).Distinct().Order()];
        return later.Length == 0 ? [] : [.. later.Prepend(0).Select(start => new Segment(start))];
    }
}
