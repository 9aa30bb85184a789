using Mindwire.Signals;

namespace Mindwire.Devices;

/// <summary>Where a block ends, which depends on the layout of its frames.</summary>
internal static class BlockEnds
{
    /// <summary>The number of the sample after its last.</summary>
    public static long End(this SampleBlock block, SignalLayout layout) =>
        block.FirstSample + (block.Frames.Length / layout.Channels.Count);

    /// <summary>The same in seconds since the source started.</summary>
    public static double EndTime(this SampleBlock block, SignalLayout layout) => block.End(layout) / layout.SampleRate;
}
