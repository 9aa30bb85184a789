using System.Runtime.CompilerServices;
using Mindwire.Signals;

namespace Mindwire.Trials;

/// <summary>
/// Follows the slow potentials that the eyes put on a pair of frontal channels: their difference for a look to the
/// side, and their mean for a look up or down. It keeps one value of each for every twentieth of a second.
/// </summary>
internal sealed class EyeTrace
{
    /// <summary>The features of a trial: both potentials in each quarter of its window.</summary>
    public const int Features = 2 * Parts;

    private const int Parts = 4;
    private const double BinSeconds = 0.05;
    private const double BaselineSeconds = 0.5;

    // Nearest to the outer corners of the eyes first.
    private static readonly (string Left, string Right)[] Pairs =
    [
        ("F9", "F10"),
        ("F7", "F8"),
        ("AF7", "AF8"),
        ("Fp1", "Fp2"),
        ("AF3", "AF4"),
    ];

    private readonly int _left;
    private readonly int _right;
    private readonly int _width;
    private readonly int _bin;
    private readonly double _binsPerSecond;
    private readonly List<float> _sideways = [];
    private readonly List<float> _upward = [];
    private float _leftSum;
    private float _rightSum;
    private int _summed;

    private EyeTrace(SignalLayout layout, int left, int right)
    {
        _left = left;
        _right = right;
        _width = layout.Channels.Count;
        _bin = (int)Math.Max(1, layout.SamplesIn(BinSeconds));
        _binsPerSecond = layout.SampleRate / _bin;
        Channels =
            $"{ChannelNames.Plain(layout.Channels[left].Name)} and {ChannelNames.Plain(layout.Channels[right].Name)}";
    }

    /// <summary>The pair, as "F7 and F8".</summary>
    public string Channels { get; }

    /// <summary>Null where the signal has no frontal pair.</summary>
    public static EyeTrace? For(SignalLayout layout)
    {
        foreach ((string leftName, string rightName) in Pairs)
        {
            int left = ChannelNames.IndexOf(layout.Channels, leftName);
            int right = ChannelNames.IndexOf(layout.Channels, rightName);
            if (left >= 0 && right >= 0)
                return new EyeTrace(layout, left, right);
        }

        return null;
    }

    /// <summary>Takes the next unfiltered frames.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> frames)
    {
        for (int at = 0; at < frames.Length; at += _width)
        {
            _leftSum += frames[at + _left];
            _rightSum += frames[at + _right];
            if (++_summed < _bin)
                continue;
            _sideways.Add((_leftSum - _rightSum) / _bin);
            _upward.Add((_leftSum + _rightSum) / _bin / 2);
            (_leftSum, _rightSum, _summed) = (0, 0, 0);
        }
    }

    /// <summary>
    /// The features of a stretch, against the half second before it or, at the start of a segment, its own first
    /// moment.
    /// </summary>
    public float[] Describe(double segmentStart, double from, double to)
    {
        int first = (int)Math.Ceiling(from * _binsPerSecond),
            end = Math.Min((int)(to * _binsPerSecond), _sideways.Count);
        int before = (int)Math.Ceiling(Math.Max(segmentStart, from - BaselineSeconds) * _binsPerSecond);
        var features = new float[Features];
        for (int i = 0; i < Features; i++)
        {
            List<float> trace = i < Parts ? _sideways : _upward;
            int part = i % Parts;
            float value =
                Mean(trace, first + ((end - first) * part / Parts), first + ((end - first) * (part + 1) / Parts))
                - Mean(trace, before, Math.Max(first, before + 1));
            features[i] = float.IsFinite(value) ? value : 0;
        }

        return features;
    }

    private static float Mean(List<float> trace, int start, int end)
    {
        float sum = 0;
        for (int i = start; i < Math.Min(end, trace.Count); i++)
            sum += trace[i];
        return sum / (end - start);
    }
}
