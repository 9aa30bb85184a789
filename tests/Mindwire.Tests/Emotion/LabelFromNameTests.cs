using System.Text.Json;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Emotion;

public class LabelFromNameTests
{
    private const string Options = "--label-from-name --pipeline bandpower+log+scale+knn";

    [Theory]
    [InlineData("relaxed-1.csv", "relaxed")]
    [InlineData("eyes_closed_2024-01-02 (3).csv", "eyes_closed")]
    [InlineData("2back.csv", "2back")]
    public void The_class_is_the_name_without_its_number(string name, string label)
    {
        using var folder = new TempFolder();
        WriteNoise(folder.File(name), 0);
        Recording recording = RecordingFile.Read(
            folder.File(name),
            new ReadOptions { LabelFromName = true, SampleRate = 128 }
        );
        Assert.Equal([new Marker(0, label, 7680)], recording.Info.Markers);
    }

    [Fact]
    public void A_name_of_digits_is_refused()
    {
        using var folder = new TempFolder();
        WriteNoise(folder.File("01.csv"), 0);
        CliRun.Of("info", folder.File("01.csv"), "--rate 128 --label-from-name").Failed(1, "holds no class");
    }

    [Fact]
    public void Files_of_noise_score_at_chance_and_not_below()
    {
        // With one file held out at a time, its class is a third of the training set, and this scores near 0.
        using var folder = new TempFolder();
        foreach ((int seed, string name) in "a-1 a-2 b-1 b-2".Split(' ').Index())
            WriteNoise(folder.File($"{name}.csv"), seed);
        JsonElement result = CliRun
            .Of("evaluate", folder.Path, "--rate 128 --label-from-name --pipeline bandpower+log+scale+knn:k=101 --json")
            .Json.GetProperty("results")[0];
        Assert.InRange(result.GetProperty("accuracy").GetDouble(), 0.35, 0.65);
        Assert.Equal(0.5, result.GetProperty("chance").GetDouble());
    }

    [Fact]
    public void Six_files_give_the_interval_of_six_trials()
    {
        JsonElement result = CliRun
            .Of("evaluate", Repo.Data("emotion/muse-states"), Options, "--json")
            .Json.GetProperty("results")[0];
        JsonElement subject = result.GetProperty("subjects")[0],
            interval = result.GetProperty("intervals").GetProperty("accuracy");
        Assert.Equal(
            (6, "files"),
            (subject.GetProperty("trials").GetInt32(), subject.GetProperty("split").GetString())
        );
        Assert.InRange(interval.GetProperty("high").GetDouble() - interval.GetProperty("low").GetDouble(), 0.39, 0.7);
    }

    [Fact]
    public void A_model_classifies_a_file_of_any_name()
    {
        using var folder = new TempFolder();
        string states = Repo.Data("emotion/muse-states"),
            model = folder.File("states.mindwire");
        File.Copy(Path.Combine(states, "concentrating-1.csv"), folder.File("today.csv"));
        CliRun.Of("train", states, Options, "-o", model).Succeeded();
        JsonElement trial = CliRun
            .Of("predict", model, folder.File("today.csv"), "--label-from-name --json")
            .Json.GetProperty("trials")[0];
        Assert.Equal(
            ("concentrating", "unlabelled"),
            (trial.GetProperty("label").GetString(), trial.GetProperty("cue").GetString())
        );
    }

    private static void WriteNoise(string path, int seed)
    {
        var random = new Random(seed);
        File.WriteAllLines(
            path,
            ["O1,O2", .. Enumerable.Range(0, 7680).Select(_ => $"{random.Next(50)},{random.Next(50)}")]
        );
    }
}
