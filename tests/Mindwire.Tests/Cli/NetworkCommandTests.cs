using System.Diagnostics;

namespace Mindwire.Tests.Cli;

public sealed class NetworkCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_report_draws_the_curves_of_each_network()
    {
        string report = _folder.File("report.html");

        CliRun
            .Of(
                "evaluate",
                Evoked.File(_folder),
                "--window 0:1 --folds 2 --report",
                report,
                "--pipeline p300-cnn:epochs=2 --pipeline eegnet:epochs=2 --pipeline bandpower+emotion-cnn:epochs=2"
            )
            .Succeeded();

        string page = File.ReadAllText(report);
        foreach (string name in new[] { "p300-cnn", "eegnet", "emotion-cnn" })
        {
            Assert.All(["loss", "balanced accuracy"], up =>
                Assert.Matches($"Training of {name}, {up}: training goes from [^\"<]*held back goes from", page)
            );
        }
    }

    [Fact]
    public void P300_cnn_finds_single_flashes_in_a_file_left_out()
    {
        string[] runs =
        [
            .. "010R01 010R02 011R01 011R02".Split(' ').Select(run => Repo.Data($"competition-2-iib/AAS{run}.mat")),
        ];

        CliRun run = CliRun.Of(
            "evaluate",
            runs,
            "--classes nontarget,target --window 0:0.65 --band 0.5:20 --split files --pipeline p300-cnn:epochs=25 --json"
        );

        Assert.InRange(run.Json.GetProperty("results")[0].GetProperty("auc").GetDouble(), 0.83, 0.95);
    }

    [Fact]
    public void Emotion_cnn_tells_four_games_apart_in_subjects_left_out()
    {
        CliRun run = CliRun.Of(
            "evaluate",
            Repo.Data("emotion/gameemo-band-power.csv"),
            "--rows --label GAME --subject SUBJECT --split subjects --folds 2",
            "--pipeline log+scale+emotion-cnn:epochs=15 --json"
        );

        Assert.InRange(run.Json.GetProperty("results")[0].GetProperty("accuracy").GetDouble(), 0.35, 0.9);
    }

    [Theory]
    [InlineData(
        "--window 0:0.05 --pipeline p300-cnn",
        "p300-cnn needs a window of at least 13 samples",
        "longer window"
    )]
    [InlineData("--window 0:0.2 --pipeline eegnet", "eegnet needs a window", "0.25 s")]
    [InlineData("--channels E1 --pipeline bandpower+emotion-cnn", "emotion-cnn needs at least 8 features", "gets 5")]
    [InlineData("--pipeline bandpower+emotion-cnn:rate=1000,batch=8", "emotion-cnn diverged", "rate")]
    [InlineData("--pipeline p300-cnn:rate=100000,batch=8", "p300-cnn diverged", "rate")]
    [InlineData("--pipeline bandpower+eegnet", "eegnet needs a signal", "emotion-cnn")]
    public void What_cannot_be_trained_is_explained(string options, string cause, string detail) =>
        CliRun.Of("train", Evoked.File(_folder), options, "-o", _folder.File("me.mindwire")).Failed(1, cause, detail);

    [Fact]
    public async Task Interrupted_training_leaves_the_model_file_untouched()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Signals are Unix's.");
        string model = _folder.File("me.mindwire"),
            run = Evoked.File(_folder);
        Evoked.Train("csp+lda").Save(model);
        byte[] before = await File.ReadAllBytesAsync(model, TestContext.Current.CancellationToken);
        using Process process = CliProcess.Start([
            "train",
            run,
            "--pipeline",
            "eegnet:epochs=1000000,patience=1000000",
            "-o",
            model,
        ]);

        // Only the endless training can use this much of a processor.
        while (!process.HasExited && process.TotalProcessorTime < TimeSpan.FromSeconds(2))
            await Task.Delay(50, TestContext.Current.CancellationToken);
        process.Signal("TERM");

        Assert.Equal(1, await process.ExitCodeAsync());
        Assert.Contains(
            "No file was changed",
            await process.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken)
        );
        Assert.Equal(before, await File.ReadAllBytesAsync(model, TestContext.Current.CancellationToken));
        Assert.Equal([model, run], Directory.GetFiles(_folder.Path).Order());
    }
}
