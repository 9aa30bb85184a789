using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Mindwire.Numerics;

namespace Mindwire.Formats;

/// <summary>What one pass over a recording shows: the range of each channel, and where samples are lost.</summary>
internal sealed class ValueSurvey(int channels)
{
    private readonly List<Hole> _holes = [];
    private readonly bool[] _fractions = new bool[channels];

    // Where the open hole of each channel started, or -1. The last entry is for holes in all channels at once.
    private readonly long[] _open = [.. Enumerable.Repeat(-1L, channels + 1)];
    private long _end;

    /// <summary>The least finite value of each channel; above <see cref="Most"/> where there is none.</summary>
    public float[] Least { get; } = [.. Enumerable.Repeat(float.MaxValue, channels)];

    public float[] Most { get; } = [.. Enumerable.Repeat(float.MinValue, channels)];

    public bool IsWhole(int channel) => !_fractions[channel];

    /// <summary>Takes the frames from sample <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long first, ReadOnlySpan<float> frames)
    {
        bool intact = Vectors.AllFinite(frames) && !_open.AsSpan().ContainsAnyExcept(-1);
        int[] whole = [.. Enumerable.Range(0, channels).Where(IsWhole)];
        for (_end = first; !frames.IsEmpty; frames = frames[channels..], _end++)
        {
            ReadOnlySpan<float> frame = frames[..channels];
            foreach (int c in whole)
                _fractions[c] |= float.IsFinite(frame[c]) && frame[c] != MathF.Floor(frame[c]);
            if (intact)
            {
                TensorPrimitives.Min(Least, frame, Least);
                TensorPrimitives.Max(Most, frame, Most);
            }
            else
            {
                AddDamaged(frame);
            }
        }
    }

    /// <summary>The holes, once all frames are added.</summary>
    public List<Hole> Holes()
    {
        for (int c = 0; c <= channels; c++)
            Track(c, isLost: false);
        return _holes;
    }

    private void AddDamaged(ReadOnlySpan<float> frame)
    {
        bool allLost = true;
        foreach (float value in frame)
            allLost &= !float.IsFinite(value);
        Track(channels, allLost);
        for (int c = 0; c < channels; c++)
        {
            Track(c, !allLost && !float.IsFinite(frame[c]));
            if (float.IsFinite(frame[c]))
                (Least[c], Most[c]) = (Math.Min(Least[c], frame[c]), Math.Max(Most[c], frame[c]));
        }
    }

    private void Track(int channel, bool isLost)
    {
        if (isLost == _open[channel] >= 0)
            return;
        if (!isLost)
            _holes.Add(new Hole(_open[channel], _end - _open[channel], channel < channels ? channel : -1));
        _open[channel] = isLost ? _end : -1;
    }
}
