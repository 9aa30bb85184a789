using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Mindwire.Decoding;
using Mindwire.Dsp.Wavelets;
using Mindwire.Features;
using Mindwire.Numerics;
using Mindwire.Signals;
using Mindwire.Stages;
using Mindwire.Tests.Decoding;

namespace Mindwire.Tests.Dsp;

public class WaveletDenoiserTests
{
    [Theory]
    [InlineData(0.01, new[] { 0, 0, 0, 2.738663, 4.592687, 9.800643, 24.92 })]
    [InlineData(0.1, new[] { 0, 0, 0.549291, 3.444989, 4.603590, 9.800643, 24.92 })]
    [InlineData(0.5, new[] { 0, 0.398556, 2.229022, 3.501922, 4.604559, 9.800643, 24.92 })]
    [InlineData(1, new[] { 0.442245, 1.250138, 2.366750, 3.509031, 4.604680, 9.800643, 24.92 })]
    public void Medians_match_EbayesThresh(double weight, double[] expected)
    {
        double[] values = [1, 2, 3, 4, 5, 10, 25];

        Near.Equal(
            expected,
            Array.ConvertAll(values, z => z <= EmpiricalBayes.Threshold(weight) ? 0 : EmpiricalBayes.Median(z, weight)),
            1e-6
        );
    }

    [Fact]
    public void A_level_matches_EbayesThresh()
    {
        double[] z = [0.3, -1.2, 0.8, 4.5, -0.1, 0, -6, 1.7, -0.6, 2.9],
            expected = [0, -0.099866, 0, 4.061477, 0, 0, -5.669473, 0.583781, 0, 2.189367];

        Assert.Equal(0.7385225, EmpiricalBayes.Weight(z), 1e-7);
        EmpiricalBayes.Shrink(z);
        Near.Equal(expected, z, 1e-6);
    }

    [Fact]
    public void Medians_match_bisection_for_any_weight_and_value()
    {
        var random = new Random(2);
        for (int round = 0; round < 3000; round++)
        {
            double w = round % 4 == 0 ? 1 : Math.Pow(10, -6 * random.NextDouble() * random.NextDouble());
            double threshold = EmpiricalBayes.Threshold(w),
                a = threshold + Math.Pow(10, 1.1 - (4 * random.NextDouble()));
            double low = 0,
                high = a,
                b = 1 + (Math.Exp(-a * a / 2) * ((a * a * ((1 / w) - 1)) - 1));
            while (high - low > 1e-9)
            {
                double m = (low + high) / 2,
                    mills = Normal.CDF(0, 1, -m) / Normal.PDF(0, 1, m);
                (low, high) =
                    Normal.CDF(0, 1, a - m) + (Normal.PDF(0, 1, a - m) * ((((a * m) - 1) * mills) - a)) > b / 2
                        ? (m, high)
                        : (low, m);
            }

            Assert.Equal(low, EmpiricalBayes.Median(a, w), 1e-7);
        }
    }

    [Fact]
    public void Quickselect_matches_MathNet_also_with_ties()
    {
        var random = new Random(3);
        for (int n = 1; n < 300; n++)
        {
            double[] values =
            [
                .. Enumerable.Range(0, n).Select(_ => n % 3 == 0 ? random.Next(3) : random.NextDouble()),
            ];

            Assert.Equal(values.Median(), Quickselect.Median(values), 1e-12);
        }
    }

    [Fact]
    public void Flat_and_very_short_signals_pass_through()
    {
        float[][] signals =
        [
            [],
            [3, -1, 4, 1, -5, 9, 2, -6, 5, 3, -5, 8, 9],
            new float[200],
            [.. Enumerable.Repeat(4200.5f, 200)],
            [.. new float[99], 7, .. new float[99]],
        ];

        Assert.All(signals, signal => Assert.Equal(signal, Denoised(signal)));
    }

    [Fact]
    public void A_short_signal_gets_fewer_levels()
    {
        float[] signal = Make.Run(1).GetChannel(0)[..55];

        Assert.Equal(Denoised(signal, 2), Denoised(signal, 4));
        Assert.NotEqual(Denoised(signal, 2), Denoised(signal, 1));
    }

    [Fact]
    public void The_stage_denoises_each_channel_and_allocates_nothing()
    {
        Recording run = Make.Run(1, 1);
        Transform stage = new WaveletDenoising { Level = 3 }.Create(
            new SignalShape(run.Info.Layout, (int)run.Info.SampleCount)
        );
        var output = new float[run.Frames.Length];
        stage.Apply(run.Frames.Span, output);
        long before = GC.GetAllocatedBytesForCurrentThread();
        stage.Apply(run.Frames.Span, output);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(Denoised(run.GetChannel(4), 3), new Recording(run.Info, output).GetChannel(4));
    }

    [Theory]
    [InlineData("wavelet+csp+lda")]
    [InlineData("wavelet:family=db2,level=1+csp+lda")]
    public void A_saved_model_decides_live_as_predict_does(string pipeline)
    {
        using var folder = new TempFolder();
        Model model = LiveDecoderTests.Train(pipeline);
        model.Save(folder.File("model"));
        Recording test = Make.Run(7);
        List<Decision> live = LiveDecoderTests.Decode(
            Model.Load(folder.File("model")),
            test,
            () => 13,
            new DecoderOptions { Smoothing = 0, Threshold = 0 }
        );
        IReadOnlyList<Prediction> offline = model.Predict(test);

        Assert.Equal(12, offline.Count);
        Assert.All(offline, trial =>
        {
            Decision decision = Assert.Single(live, d => Math.Abs(d.Time - (trial.Time + 1)) < 1e-9);
            Assert.Equal((trial.Label, trial.Confidence), (decision.Command, decision.Confidence));
        });
    }

    private static float[] Denoised(float[] signal, int level = 4)
    {
        float[] copy = [.. signal];
        new WaveletDenoiser(level: level).Denoise(copy);
        return copy;
    }
}
