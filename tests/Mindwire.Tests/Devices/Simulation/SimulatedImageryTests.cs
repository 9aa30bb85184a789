using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;
using Mindwire.Devices.Simulation;
using Mindwire.Signals;

namespace Mindwire.Tests.Devices.Simulation;

public class SimulatedImageryTests
{
    private const int Rate = 160;
    private static readonly Recording Run = SimulatedImagery.Record(60, seed: 1);

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(5000)]
    public async Task The_stream_is_the_recorded_run_at_every_block_size_and_goes_on(int size)
    {
        Recording run = SimulatedImagery.Record(10, seed: 3);
        CancellationToken token = TestContext.Current.CancellationToken;
        await using var source = new SimulatedImagery(
            new()
            {
                Speed = double.PositiveInfinity,
                BlockSize = size,
                Seed = 3,
            }
        );
        List<SampleBlock> blocks = await source
            .ReadAsync(token)
            .TakeWhile(b => b.FirstSample <= run.Info.SampleCount)
            .ToListAsync(token);

        float[] frames = [.. blocks.SelectMany(block => block.Frames.ToArray())];
        Marker[] markers = [.. blocks.SelectMany(block => block.Markers)];
        Assert.True(frames.AsSpan().StartsWith(run.Frames.Span));
        Assert.Equal(run.Info.Markers, markers[..41]);
        Assert.Equal(run.Info.SampleCount, markers[41].Sample);
        Assert.All(blocks, b => Assert.All(b.Markers, m => Assert.InRange(m.Sample - b.FirstSample, 0, size - 1)));
    }

    [Fact]
    public void Cues_are_balanced_shuffled_and_parted_by_rest()
    {
        IReadOnlyList<Marker> markers = Run.Info.Markers;
        Marker[] cues = [.. markers.Where((_, i) => i % 2 == 1)];
        Assert.True(Run.Info.IsSimulated);
        Assert.Equal(
            [("left", 60), ("rest", 121), ("right", 60)],
            markers.CountBy(m => m.Label).Select(p => (p.Key, p.Value)).Order()
        );
        Assert.All(cues, cue => Assert.Equal(4 * Rate, cue.Length));
        Assert.All(markers.Except(cues), rest => Assert.InRange(rest.Length, 1.75 * Rate, 2.25 * Rate));
        Assert.Equal(
            [.. markers.Skip(1).Select(m => m.Sample), Run.Info.SampleCount],
            markers.Select(m => m.Sample + m.Length)
        );
        Assert.InRange(cues.Zip(cues.Skip(1)).Count(pair => pair.First.Label == pair.Second.Label), 40, 80);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(-1)]
    public void Another_seed_has_other_noise_and_cues(int seed)
    {
        Recording one = SimulatedImagery.Record(10, 1),
            other = SimulatedImagery.Record(10, seed);
        Assert.NotEqual(one.Info.Markers.Select(m => m.Label), other.Info.Markers.Select(m => m.Label));
        Assert.InRange(Pearson(one.GetChannel("Cz")[..16000], other.GetChannel("Cz")[..16000]), -0.15, 0.15);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(int.MaxValue)]
    public void An_impossible_number_of_trials_is_refused(int trials) =>
        Assert.Contains(
            "1 to 10000",
            Assert.Throws<MindwireException>(() => SimulatedImagery.Record(trials, 0)).Message
        );

    [Fact]
    public void The_background_falls_as_one_over_f()
    {
        double[] power = Spectrum("T7");
        int[] hertz = [2, 3, 4, 5, 6, 16, 28, 32, 40];
        (_, double slope) = Fit.Line([.. hertz.Select(f => Math.Log(f))], [.. hertz.Select(f => Math.Log(power[f]))]);
        Assert.InRange(slope, -1.2, -0.8);
    }

    [Fact]
    public void Every_channel_has_hum_and_the_amplitude_of_EEG() => Assert.All(Run.Info.Layout.Channels, channel =>
        {
            double[] power = Spectrum(channel.Name);
            Assert.True(power[50] > 3 * power[45]);
            Assert.InRange(Run.GetChannel(channel.Name).StandardDeviation(), 8, 30);
        });

    [Fact]
    public void Neighbours_are_more_alike_than_distant_channels()
    {
        Assert.InRange(Pearson(Run.GetChannel("Fz"), Run.GetChannel("F3")), 0.4, 0.95);
        Assert.InRange(Pearson(Run.GetChannel("Fz"), Run.GetChannel("O1")), -0.4, 0.2);
    }

    [Fact]
    public void Alpha_is_strongest_at_the_back() => Assert.True(Spectrum("O1")[10] > 5 * Spectrum("Fz")[10]);

    [Theory]
    [InlineData("C3", "right", "left", 10, 12)]
    [InlineData("C4", "left", "right", 10, 12)]
    [InlineData("C3", "right", "left", 19, 23)]
    [InlineData("C4", "left", "right", 19, 23)]
    public void Rhythms_weaken_opposite_the_hand(string channel, string opposite, string same, int low, int high)
    {
        double Power(string label) =>
            Spectrum(channel, Cues(label).SelectMany(s => new[] { s + Rate, s + (2 * Rate) }))[low..(high + 1)].Sum();
        Assert.InRange(Power(opposite) / Power(same), 0.4, 0.85);
    }

    [Fact]
    public void Blinks_are_at_the_front_whatever_the_cue()
    {
        float[] front = Run.GetChannel("Fp1");
        List<int> blinks = [];
        for (int i = 0; i < front.Length; i++)
        {
            if (front[i] > 70 && (blinks.Count == 0 || i - blinks[^1] > Rate))
                blinks.Add(i);
        }

        double Height(string name) => blinks.Select(Run.GetChannel(name).ElementAt).Average();
        int During(string label) => Cues(label).Sum(cue => blinks.Count(i => i >= cue && i < cue + (4 * Rate)));
        Assert.InRange(blinks.Count / Run.Info.Duration * 60, 8, 16);
        Assert.InRange(Height("Fp2"), 50, 100);
        Assert.InRange(Height("Fz"), 5, 30);
        Assert.InRange(Height("O1"), -8, 8);
        Assert.InRange((double)During("left") / During("right"), 0.67, 1.5);
    }

    private static IEnumerable<int> Cues(string label) =>
        Run.Info.Markers.Where(marker => marker.Label == label).Select(marker => (int)marker.Sample);

    private static double Pearson(float[] first, float[] second) =>
        Correlation.Pearson(first.Select(x => (double)x), second.Select(x => (double)x));

    /// <summary>Power at each whole frequency, summed over windows of 1 s: by default the first 120.</summary>
    private static double[] Spectrum(string channel, IEnumerable<int>? starts = null)
    {
        float[] samples = Run.GetChannel(channel);
        double[] taper = Window.HannPeriodic(Rate);
        var power = new double[Rate / 2];
        foreach (int start in starts ?? Enumerable.Range(0, 120).Select(second => second * Rate))
        {
            Complex[] bins = [.. taper.Select((weight, i) => new Complex(weight * samples[start + i], 0))];
            Fourier.Forward(bins);
            for (int f = 0; f < power.Length; f++)
                power[f] += bins[f].MagnitudeSquared();
        }

        return power;
    }
}
