using Mindwire.Signals;

namespace Mindwire.Formats.Binary;

/// <summary>Stored frames that follow one another in time.</summary>
/// <param name="Sample">The sample number of the first in the recording.</param>
/// <param name="Stored">Its number among the stored frames.</param>
/// <param name="Length">How many there are.</param>
internal readonly record struct Stretch(long Sample, long Stored, long Length);

/// <summary>Samples that are stored, but stand for none.</summary>
/// <param name="Sample">The first.</param>
/// <param name="Length">How many there are.</param>
/// <param name="Channel">The index of the channel, or -1 for all.</param>
internal readonly record struct Hole(long Sample, long Length, int Channel);

/// <summary>The reader of every format that is made of records.</summary>
internal sealed class RecordReader(RecordingInfo info, InputFile file, RecordLayout layout) : RecordingReader(info)
{
    private readonly RecordDecoder _decoder = new(file, layout);
    private readonly long[] _reach = [];

    /// <summary>Where the stored frames lie in time, in order. The samples between stretches are lost.</summary>
    public Stretch[] Stretches { get; init; } = [new(0, 0, layout.FrameCount)];

    /// <summary>What reads as lost, in order of its start.</summary>
    public Hole[] Holes
    {
        get;
        init
        {
            field = value;
            long reach = 0;
            _reach = Array.ConvertAll(value, hole => reach = Math.Max(reach, hole.Sample + hole.Length));
        }
    } = [];

    private protected override void ReadFrames(long first, Span<float> frames)
    {
        int channels = layout.Channels.Length;
        long end = first + (frames.Length / channels), done = first;
        for (int i = FirstWhere(Stretches, first, static (stretch, at) => stretch.Sample + stretch.Length > at); i < Stretches.Length; i++)
        {
            (long sample, long stored, long length) = Stretches[i];
            long from = Math.Max(first, sample), to = Math.Min(end, sample + length);
            if (from >= end)
                break;
            Part(frames, done - first, from - first).Fill(float.NaN);
            _decoder.Read(stored + from - sample, Part(frames, from - first, to - first));
            done = to;
        }

        Part(frames, done - first, end - first).Fill(float.NaN);
        for (int i = FirstWhere(_reach, first, static (reach, at) => reach > at); i < Holes.Length && Holes[i].Sample < end; i++)
        {
            (long sample, long length, int channel) = Holes[i];
            Span<float> lost = Part(frames, Math.Max(first, sample) - first, Math.Clamp(sample + length, first, end) - first);
            for (int at = Math.Max(channel, 0); at < lost.Length; at += channel < 0 ? 1 : channels)
                lost[at] = float.NaN;
        }
    }

    private protected override void Close() => _decoder.Dispose();

    /// <summary>The index of the first item that passes a test which all later ones pass too.</summary>
    private static int FirstWhere<T>(T[] items, long sample, Func<T, long, bool> passes)
    {
        int low = 0;
        for (int high = items.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = passes(items[middle], sample) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    private Span<float> Part(Span<float> frames, long from, long to) =>
        frames[((int)from * layout.Channels.Length)..((int)to * layout.Channels.Length)];
}
