using Mindwire.Signals;

namespace Mindwire.Devices.Simulation;

/// <summary>Lets a simulated subject follow markers.</summary>
internal static class Script
{
    /// <summary>Blocks without end.</summary>
    /// <param name="layout">Of the frames.</param>
    /// <param name="size">The frames in a block.</param>
    /// <param name="markers">In order of time, without end.</param>
    /// <param name="react">Told each marker just before its sample.</param>
    /// <param name="fill">Overwrites a frame with the next sample.</param>
    public static IEnumerable<SampleBlock> Play(
        SignalLayout layout,
        int size,
        IEnumerable<Marker> markers,
        Action<Marker> react,
        Action<Span<float>> fill
    )
    {
        int channels = layout.Channels.Count;
        using IEnumerator<Marker> script = markers.GetEnumerator();
        script.MoveNext();
        for (long first = 0; ; first += size)
        {
            var frames = new float[size * channels];
            List<Marker> within = [];
            for (int i = 0; i < size; i++)
            {
                for (; script.Current.Sample == first + i; script.MoveNext())
                {
                    react(script.Current);
                    within.Add(script.Current);
                }

                fill(frames.AsSpan(i * channels, channels));
            }

            yield return new SampleBlock(first, frames) { Markers = within };
        }
    }
}
