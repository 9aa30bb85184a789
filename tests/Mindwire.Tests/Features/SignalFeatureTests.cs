using System.Text.Json;
using Mindwire.Decoding;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Stages;
using Mindwire.Tests.Decoding;

namespace Mindwire.Tests.Features;

public class SignalFeatureTests
{
    private static readonly JsonElement SciPy = Repo.Reference("spectra");

    [Theory]
    [InlineData("bandpower", 500, "bands500", 6, "O1 alpha")]
    [InlineData("bandpower", 37, "bands37", 4, "Fp1 gamma")]
    [InlineData("spectrum", 500, "average", 59, "O1 10 Hz")]
    [InlineData("spectrum:method=smooth", 500, "smooth", 58, "O1 10 Hz")]
    [InlineData("spectrum:method=raw", 500, "raw", 0, "Fp1 0.6 Hz")]
    public void Features_equal_SciPy_and_have_names(string stage, int samples, string key, int index, string name)
    {
        Transform transform = Create(stage, samples);
        Near.Equal(SciPy.Doubles(key), transform.ApplyAll([SciPy.Floats("frames")[..(2 * samples)]])[0], 2e-4);
        Assert.Equal(name, ((FeatureShape)transform.Output).NameOf(index));
    }

    [Fact]
    public void What_lies_above_half_the_rate_is_left_out()
    {
        Assert.Equal(8, Create("bandpower", 50, rate: 50).Output.Length);
        Assert.Contains("above 8 Hz", Assert.Throws<MindwireException>(() => Create("bandpower", 50, rate: 5)).Message);
        Assert.Contains(
            "fewer or longer",
            Assert.Throws<MindwireException>(() => Create("spectrum:segments=80", 50)).Message
        );
    }

    [Fact]
    public void Samples_are_averaged_in_bins_that_cover_the_window()
    {
        float[][] window =
        [
            [1, 10, 3, 30, 5, 50, 7, 70, 9, 90],
        ];
        Assert.Equal([2, 7, 20, 70], Create("samples:rate=40", 5).ApplyAll(window)[0]);
        Assert.Equal([1, 3, 5, 7, 9, 10, 30, 50, 70, 90], Create("samples:rate=500", 5).ApplyAll(window)[0]);
        Assert.Equal("O1 0.02 s", ((FeatureShape)Create("samples:rate=40", 5).Output).NameOf(3));
    }

    [Theory]
    [InlineData("bandpower")]
    [InlineData("spectrum:method=smooth,segments=4")]
    [InlineData("spectrum")]
    [InlineData("samples:rate=30")]
    public void A_saved_stage_runs_live_as_it_predicts_and_allocates_nothing(string stage)
    {
        using var folder = new TempFolder();
        Recording test = Make.Run(7);
        Model trained = LiveDecoderTests.Train($"{stage}+lda");
        trained.Save(folder.File("model"));
        List<Decision> live = LiveDecoderTests.Decode(
            Model.Load(folder.File("model")),
            test,
            () => 13,
            new() { Smoothing = 0, Threshold = 0 }
        );
        Assert.All(trained.Predict(test), trial =>
            Assert.Equal(trial.Confidence, live.Single(d => Math.Abs(d.Time - trial.Time - 1) < 1e-9).Confidence)
        );

        Transform transform = Create(stage, 500);
        float[] input = SciPy.Floats("frames"),
            output = new float[transform.Output.Length];
        Assert.Equal(
            0,
            Enumerable
                .Range(0, 5)
                .Min(_ =>
                {
                    long before = GC.GetAllocatedBytesForCurrentThread();
                    transform.Apply(input, output);
                    return GC.GetAllocatedBytesForCurrentThread() - before;
                })
        );
    }

    private static Transform Create(string stage, int samples, double rate = 100) =>
        ((FixedStage)StageText.Parse(stage)).Create(
            new SignalShape(new SignalLayout(rate, [new("Fp1."), new("O1..")]), samples)
        );
}
