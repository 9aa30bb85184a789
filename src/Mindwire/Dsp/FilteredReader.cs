using Mindwire.Numerics;
using Mindwire.Signals;

namespace Mindwire.Dsp;

/// <summary>
/// Filters some channels of a recording as it is read. Each has filters of its own, so that a value lost in one costs
/// the others nothing. A step back filters the segment again from its start.
/// </summary>
internal sealed class FilteredReader : DerivedReader
{
    private const int PieceFrames = 1024;

    private readonly (int Channel, Preprocessor Filter)[] _filters;
    private readonly float[] _raw = new float[PieceFrames];
    private readonly float[] _filtered = new float[PieceFrames];
    private long _next;

    public FilteredReader(RecordingReader source, int[] channels, Preprocessing settings)
        : base(source)
    {
        var single = new SignalLayout(Info.Layout.SampleRate, [Info.Layout.Channels[0]]);
        _filters = Array.ConvertAll(channels, channel => (channel, new Preprocessor(single, [0], [], settings)));
    }

    protected override int ReadSome(long first, Span<float> frames, long segmentStart, long segmentEnd)
    {
        if (_next > first || _next <= segmentStart)
        {
            _next = segmentStart;
            foreach ((_, Preprocessor filter) in _filters)
                filter.Reset();
        }

        while (_next < first)
        {
            using var skipped = new Scratch<float>((int)Math.Min(PieceFrames, first - _next) * Width);
            Advance(skipped.Span);
        }

        return Advance(frames[..Math.Min(frames.Length, PieceFrames * Width)]);
    }

    private int Advance(Span<float> frames)
    {
        int count = Source.Read(_next, frames),
            width = Width;
        foreach ((int channel, Preprocessor filter) in _filters)
        {
            for (int i = 0; i < count; i++)
                _raw[i] = frames[(i * width) + channel];
            filter.Process(_raw.AsSpan(0, count), _filtered);
            for (int i = 0; i < count; i++)
                frames[(i * width) + channel] = _filtered[i];
        }

        _next += count;
        return count;
    }
}
