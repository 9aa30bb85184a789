using System.Globalization;
using System.Text.Json;

namespace Mindwire.Tests.Cli;

/// <summary>The commands on PhysioNet's motor imagery recordings.</summary>
public sealed class ImageryCommandTests : IDisposable
{
    private const string Trials = "--classes T1=left,T2=right --window 0:3 --band 8:32";
    private const string Both = "--pipeline csp+lda --pipeline tangent+logistic --json";
    private readonly TempFolder _folder = new();

    private static string[] Subjects => [.. Directory.GetDirectories(Repo.Data("eegmmidb")).Order()];

    public void Dispose() => _folder.Dispose();

    private static string Run(int number) => Repo.Data($"eegmmidb/S007/S007R{number:00}.edf");

    [Fact]
    public void Mean_AUC_is_within_002_of_MNE_with_scikit_learn()
    {
        JsonElement results = CliRun
            .Of("evaluate", Subjects, Trials, "--split files", Both)
            .Json.GetProperty("results");

        Assert.InRange(results[0].GetProperty("auc").GetDouble(), 0.710 - 0.02, 0.85);
        Assert.InRange(results[1].GetProperty("auc").GetDouble(), 0.766 - 0.02, 0.85);
        Assert.All(results.EnumerateArray(), result => Assert.True(result.GetProperty("beatsChance").GetBoolean()));
        Assert.All(results[0].GetProperty("subjects").EnumerateArray(), subject =>
            Assert.Equal(45, subject.GetProperty("trials").GetInt32())
        );
    }

    [Fact]
    public void Shuffled_labels_score_at_chance()
    {
        JsonElement results = CliRun
            .Of("evaluate", Subjects, Trials, "--shuffle-labels", Both)
            .Json.GetProperty("results");
        Assert.All(results.EnumerateArray(), result =>
        {
            Assert.InRange(result.GetProperty("auc").GetDouble(), 0.42, 0.58);
            Assert.Contains("no better than chance", result.GetProperty("verdict").GetString());
        });
    }

    [Fact]
    public void A_model_of_two_runs_controls_the_third_as_it_predicts_it()
    {
        string model = _folder.File("me.mindwire");
        CliRun.Of("train", Run(4), Run(8), Trials, "--pipeline csp+lda -o", model).Succeeded();
        JsonElement[] trials =
        [
            .. CliRun.Of("predict", model, Run(12), "--json").Json.GetProperty("trials").EnumerateArray(),
        ];
        CliRun Control(string options) =>
            CliRun.Of(
                "control",
                model,
                "--source",
                new[] { $"replay:{Run(12)}" },
                "--speed max --output json",
                options
            );
        JsonElement[] live = Control("--smoothing 0 --threshold 0").JsonLines;

        Assert.InRange(
            trials.Count(trial => trial.GetProperty("label").GetString() == trial.GetProperty("cue").GetString()),
            13,
            15
        );
        Assert.All(trials, trial =>
        {
            JsonElement step = Assert.Single(live, line =>
                Math.Abs(line.GetProperty("time").GetDouble() - 3 - trial.GetProperty("time").GetDouble()) < 1e-6
            );
            Assert.Equal(trial.GetProperty("label").GetString(), step.GetProperty("command").GetString());
            Assert.Equal(trial.GetProperty("confidence").GetDouble(), step.GetProperty("confidence").GetDouble());
        });
        Assert.Equal(Control("--block 1").Succeeded().Out, Control("--block 1000").Succeeded().Out);
    }

    [Fact]
    public void Info_gives_the_rate_channels_and_events()
    {
        JsonElement info = CliRun.Of("info", Run(4), "--json").Json;
        Assert.Equal(
            (160, 20000, 64),
            (
                info.GetProperty("sampleRate").GetInt32(),
                info.GetProperty("samples").GetInt32(),
                info.GetProperty("channels").GetArrayLength()
            )
        );
        Assert.Equal("eeg", info.GetProperty("channels")[0].GetProperty("kind").GetString());
        Assert.Equal(15, info.GetProperty("events").GetProperty("T0").GetInt32());
    }

    [Fact]
    public void Results_do_not_depend_on_the_locale()
    {
        CliRun Evaluate() =>
            CliRun
                .Of("evaluate", Run(4), Run(8), "--classes T1,T2 --window 0.5:2.5 --pipeline csp+logistic:c=0.5")
                .Succeeded();
        string expected = Evaluate().Out;
        CultureInfo.CurrentCulture = new CultureInfo("de-DE");
        Assert.Equal(expected, Evaluate().Out);
    }

    [Theory]
    [InlineData("--classes T1,T9", "no marker T9", "T0 (15)")]
    [InlineData("--classes T1", "at least two classes", "T2 (")]
    [InlineData("--classes T1,T2 --channels C3,Q7", "lacks 1 channel: Q7", "Cz")]
    [InlineData("--classes T1,T2 --band 8:90", "90", "160 Hz")]
    [InlineData("--classes T1,T2 --window 3:1", "must end after it starts", "0:3")]
    [InlineData("--classes T1,T2 --window 0:3000", "too few trials", "fits within the recordings")]
    [InlineData("--classes T1,T2 --window 0:1 --slide 2:1", "within the trial's window", "--slide")]
    [InlineData("--classes T1,T2 --pipeline csp+forest", "no stage 'forest'", "logistic")]
    public void Bad_input_gets_its_cause_and_what_is_available(string options, string cause, string available) =>
        CliRun.Of("evaluate", Run(4), options).Failed(1, cause, available);

    [Fact]
    public void A_file_named_twice_is_refused() =>
        CliRun.Of("evaluate", Run(4), Run(4), Trials).Failed(1, "named twice");

    [Fact]
    public void Train_never_writes_over_a_recording()
    {
        string copy = _folder.File("run.edf");
        File.Copy(Run(4), copy);
        CliRun.Of("train", Run(8), Trials, "-o", copy).Failed(1, "is not a model");
        Assert.Equal(File.ReadAllBytes(Run(4)), File.ReadAllBytes(copy));
    }
}
