using System.Buffers;
using Mindwire.Dsp;

namespace Mindwire.Trials;

/// <summary>
/// Filters frames as they come, and remembers enough of them to hand out windows. Training, evaluation and live control
/// all get their windows here, which is why they agree. Sample numbers are at the filters' output rate.
/// </summary>
internal sealed class WindowStream : IDisposable
{
    /// <summary>The most frames that one <see cref="Push"/> takes.</summary>
    public const int MostFrames = 256;

    private readonly Preprocessor _preprocessor;
    private readonly int _channels;
    private readonly int _window;
    private readonly int _room;
    private float[] _history;
    private int _held;

    public WindowStream(Preprocessor preprocessor, int windowSamples)
    {
        _preprocessor = preprocessor;
        _channels = preprocessor.Output.Channels.Count;
        _window = windowSamples;
        _room = preprocessor.MaxOutputFrames(MostFrames);
        _history = ArrayPool<float>.Shared.Rent(checked(((2 * _window) + _room) * _channels));
    }

    /// <summary>The number of samples so far, lost ones included.</summary>
    public long End { get; private set; }

    /// <summary>Adds frames. Windows that end within them can be had until the next call.</summary>
    public void Push(ReadOnlySpan<float> frames)
    {
        if ((_held + _room) * _channels > _history.Length)
        {
            _history.AsSpan((_held - _window) * _channels, _window * _channels).CopyTo(_history);
            _held = _window;
        }

        int added = _preprocessor.Process(frames, _history.AsSpan(_held * _channels, _room * _channels));
        _held += added;
        End += added;
    }

    /// <summary>Starts afresh after that many lost input frames; 0 for a break that loses none.</summary>
    public void Break(long lostFrames = 0)
    {
        End += _preprocessor.Skip(lostFrames);
        _preprocessor.Reset();
        _held = 0;
    }

    /// <summary>The window from <paramref name="start"/> on; empty where it holds a lost sample or spans a break.</summary>
    public ReadOnlySpan<float> Window(long start)
    {
        long offset = start - (End - _held);
        if (offset < 0 || offset + _window > _held)
            return default;
        ReadOnlySpan<float> frames = _history.AsSpan((int)offset * _channels, _window * _channels);

        // The filters turn all channels of a damaged frame into NaN, so the first one tells.
        for (int i = 0; i < frames.Length; i += _channels)
        {
            if (!float.IsFinite(frames[i]))
                return default;
        }

        return frames;
    }

    public void Dispose()
    {
        if (_history.Length > 0)
            ArrayPool<float>.Shared.Return(_history);
        _history = [];
    }
}
