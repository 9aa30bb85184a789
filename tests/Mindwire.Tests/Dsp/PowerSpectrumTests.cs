using System.Text.Json;
using MathNet.Numerics.Statistics;
using Mindwire.Dsp.Spectra;
using Mindwire.Signals;

namespace Mindwire.Tests.Dsp;

public class PowerSpectrumTests
{
    private static readonly JsonElement SciPy = Repo.Reference("spectra");

    [Theory]
    [InlineData(SpectrumMethod.Raw, "raw", 0.6)]
    [InlineData(SpectrumMethod.Smooth, "smooth", 1)]
    [InlineData(SpectrumMethod.Average, "average", 1)]
    public void Spectra_equal_SciPy(SpectrumMethod method, string key, double lowest)
    {
        PowerSpectrum spectrum = Estimate(Signal(SciPy.Floats("frames")), method, 5);
        Near.Equal(SciPy.Doubles(key), spectrum.Power.SelectMany(power => power).ToArray(), 1e-7);
        Assert.Equal(lowest, spectrum.Frequencies[0]);
        Assert.Empty(spectrum.Warnings);
    }

    [Theory]
    [InlineData(SpectrumMethod.Smooth, 25)]
    [InlineData(SpectrumMethod.Average, 25)]
    [InlineData(SpectrumMethod.Smooth, 16)]
    public void On_white_noise_the_scatter_falls_by_the_root_of_M_and_the_floor_stays(
        SpectrumMethod method,
        int segments
    )
    {
        double[] Points(SpectrumMethod which) =>
            [
                .. Enumerable
                    .Range(0, 12)
                    .SelectMany(seed => Estimate(Noise(25, seed), which, segments).Power)
                    .SelectMany(power => power.Skip(1).SkipLast(1)),
            ];
        double[] raw = Points(SpectrumMethod.Raw),
            calm = Points(method);

        Assert.InRange(raw.StandardDeviation() / calm.StandardDeviation() / Math.Sqrt(segments), 0.92, 1.08);
        Assert.InRange(calm.Average(), 1.94, 2.06);
    }

    [Fact]
    public void The_moving_average_is_one_sided_or_centred()
    {
        Assert.Equal([3, 6, 12], MovingAverage.OneSided([2, 4, 8, 16], 2));
        Assert.Equal([4.5, 9], MovingAverage.Centred([2, 4, 8, 16], 2));
        Assert.Equal([3, 6], MovingAverage.Centred([0, 3, 6, 9], 3));
        Assert.Empty(MovingAverage.Centred([1, 2], 5));
    }

    [Fact]
    public void Averaging_replaces_bad_segments_and_smoothing_finds_the_clean_stretch()
    {
        Recording spoiled = Noise(40)
            .With(
                (sample, channel, x) =>
                    (sample, channel) switch
                    {
                        ( > 120 and < 150, 0) => x + 250,
                        (310, 1) => x + 600,
                        (520, 1) => float.NaN,
                        _ => x,
                    }
            );
        PowerSpectrum average = Estimate(spoiled, SpectrumMethod.Average),
            smooth = Estimate(spoiled, SpectrumMethod.Smooth);

        Assert.Equal(new DroppedSegments(1, 1, 1), average.Dropped);
        Assert.Equal(Enumerable.Range(0, 28).Except([1, 3, 5]).Select(second => 100L * second), average.SegmentStarts);
        Assert.Equal(600, smooth.SegmentStarts[0]);
        Assert.Empty(average.Warnings.Concat(smooth.Warnings));
    }

    [Fact]
    public void Strong_alpha_is_no_artefact_even_beside_the_eyes()
    {
        Recording alpha = Noise(1).With((sample, _, x) => x + (200 * float.SinPi(sample / 5f)));
        Assert.Equal(Artefact.None, new ArtefactDetector(alpha.Info.Layout).Find(alpha.Frames.Span));
        Assert.Equal(
            Artefact.Amplitude,
            new ArtefactDetector(alpha.Info.Layout, new(100, 100)).Find(alpha.Frames.Span)
        );
    }

    [Fact]
    public void What_falls_short_is_said()
    {
        Recording spiky = Noise(40).With((sample, _, x) => sample % 1000 == 0 ? x + 900 : x);
        Recording broken = Noise(30).With(info => info with { Segments = [new(0), new(1250)] });

        Assert.Contains("artefacts in 2 of 25", Assert.Single(Estimate(spiky, SpectrumMethod.Smooth).Warnings));
        Assert.Contains("at most 17 segments", Assert.Single(Estimate(broken, SpectrumMethod.Smooth).Warnings));
        Assert.Contains("only 9 clean segments", Assert.Single(Estimate(Noise(9), SpectrumMethod.Average).Warnings));
        Assert.Contains(
            "--segment-length",
            Assert.Throws<MindwireException>(() => Estimate(Signal(new float[20]), SpectrumMethod.Raw)).Message
        );
        Assert.Contains(
            "3 for lost samples",
            Assert
                .Throws<MindwireException>(() =>
                    Estimate(Noise(3).With((_, _, _) => float.NaN), SpectrumMethod.Average)
                )
                .Message
        );
    }

    private static PowerSpectrum Estimate(Recording recording, SpectrumMethod method, int segments = 25) =>
        PowerSpectrum.Estimate(recording.OpenReader(), new SpectrumOptions { Method = method, Segments = segments });

    private static Recording Noise(int seconds, int seed = 0)
    {
        var random = new Random(seed);
        return Signal([.. Enumerable.Range(0, 200 * seconds).Select(_ => (float)(4200 + (10 * random.Normal())))]);
    }

    private static Recording Signal(float[] frames) =>
        new(new RecordingInfo(new SignalLayout(100, [new("Fp1"), new("O1")]), frames.Length / 2), frames);
}
