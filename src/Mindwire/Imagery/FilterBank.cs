using Mindwire.Dsp;
using Mindwire.Numerics;
using Mindwire.Signals;
using Mindwire.Stages;

namespace Mindwire.Imagery;

/// <summary>Several covariances of one window, one after the other.</summary>
internal sealed record BankShape(IReadOnlyList<Channel> Channels, int Count)
    : DataShape(ShapeKind.Covariances, Count * Channels.Count * Channels.Count);

/// <summary>
/// The covariances of a window in its whole band, in the mu band and in the beta band, each over the whole window and
/// over its thirds. People differ in which rhythm answers, and in when it does.
/// </summary>
internal sealed record FilterBank : FixedStage
{
    /// <summary>Where the rhythms of the motor cortex lie.</summary>
    public static readonly FrequencyBand Motor = new(8, 32);

    private const double MuTop = 14;
    private const double NarrowestBand = 3;
    private const int Parts = 3;

    /// <summary>The lower edge of the whole band in Hz.</summary>
    [Setting]
    public double Low { get; init; } = Motor.Low;

    [Setting]
    public double High { get; init; } = Motor.High;

    /// <summary>Whether the window comes in that band already.</summary>
    [Setting]
    public bool Filtered { get; init; }

    /// <summary>The whole band, then those parts of mu and beta that lie within it.</summary>
    public FrequencyBand[] Bands =>
        [
            .. new FrequencyBand[]
            {
                new(Low, High),
                new(Math.Max(Low, Motor.Low), Math.Min(High, MuTop)),
                new(Math.Max(Low, MuTop), Math.Min(High, Motor.High)),
            }
                .Where((band, i) => i == 0 || band.High - band.Low >= NarrowestBand)
                .Distinct(),
        ];

    internal override ShapeKind Takes => ShapeKind.Signal;

    internal override ShapeKind Gives => ShapeKind.Covariances;

    internal override Transform Create(DataShape input)
    {
        var window = (SignalShape)input;
        if (window.Samples < 2 * Parts)
        {
            throw new MindwireException(
                $"A window of {Words.Count(window.Samples, "sample")} is too short for a filter bank. Use one of a second or more."
            );
        }

        return new Bank(
            window,
            [
                .. Bands.Select(
                    (band, i) => i == 0 && Filtered ? [] : FilterDesign.Butterworth(band, window.Layout.SampleRate)
                ),
            ]
        );
    }

    private sealed class Bank(SignalShape window, Biquad[][] filters)
        : Transform(new BankShape(window.Layout.Channels, filters.Length * (1 + Parts)))
    {
        public override bool NeedsBackground => true;

        public override void Apply(ReadOnlySpan<float> input, Span<float> output)
        {
            int n = window.Layout.Channels.Count;
            using var filtered = new Scratch<float>(input.Length);
            foreach (Biquad[] sections in filters)
            {
                if (sections.Length > 0)
                    Filter(sections, input, filtered.Span, n);
                ReadOnlySpan<float> frames = sections.Length > 0 ? filtered.Span : input;
                for (int part = -1; part < Parts; part++, output = output[(n * n)..])
                {
                    Covariance.Shrunk(
                        part < 0
                            ? frames
                            : frames[(window.Samples * part / Parts * n)..(window.Samples * (part + 1) / Parts * n)],
                        n,
                        output[..(n * n)]
                    );
                }
            }
        }

        /// <summary>Filters from rest, after taking off the first frame so that an offset makes no step.</summary>
        private static void Filter(Biquad[] sections, ReadOnlySpan<float> input, Span<float> output, int n)
        {
            const int PieceFrames = 32;
            using var scratch = new Scratch<double>(((2 * sections.Length) + 1 + PieceFrames) * n);
            Span<double> first = scratch.Span[..n],
                state = scratch.Span.Slice(n, 2 * sections.Length * n),
                piece = scratch.Span[(n + state.Length)..];
            Vectors.Convert(input[..n], first);
            state.Clear();
            for (int at = 0; at < input.Length; at += piece.Length)
            {
                piece = piece[..Math.Min(piece.Length, input.Length - at)];
                Vectors.Convert(input.Slice(at, piece.Length), piece);
                for (int frame = 0; frame < piece.Length; frame += n)
                    Vectors.AddScaled<double>(-1, first, piece[frame..]);
                for (int s = 0; s < sections.Length; s++)
                    sections[s].Filter(piece, state.Slice(2 * s * n, 2 * n));
                Vectors.Convert(piece, output[at..]);
            }
        }
    }
}
