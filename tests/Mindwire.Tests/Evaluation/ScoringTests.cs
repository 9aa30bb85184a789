using System.Text.Json;
using Mindwire.Evaluation;

namespace Mindwire.Tests.Evaluation;

public class ScoringTests
{
    private static HeldOut Fold(int[] labels, IEnumerable<float[]> outputs) =>
        new(labels, [.. Enumerable.Range(0, labels.Length)], [.. outputs]);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Scores_and_the_Wilson_interval_equal_scikit_learns_and_SciPys(int classes)
    {
        JsonElement reference = Repo.Reference("learning").GetProperty($"scores {classes}");
        var (accuracy, balanced, auc, kappa) = Scoring.OfFolds([
            Fold(reference.Ints("labels"), reference.Floats("logits").Chunk(classes)),
        ]);

        Near.Equal(reference.Doubles("accuracy"), [accuracy.Value, accuracy.Low, accuracy.High], 1e-8);
        Near.Equal(reference.Doubles("balanced"), [balanced!.Value.Value], 1e-8);
        Near.Equal(reference.Doubles("auc"), [auc!.Value.Value], 1e-8);
        Near.Equal(reference.Doubles("kappa"), [kappa!.Value.Value], 1e-8);
    }

    [Fact]
    public void Intervals_cover_the_true_score_about_95_times_in_100()
    {
        // Two unit normal distributions one apart, cut in the middle: accuracy Φ(½) and AUC Φ(1/√2).
        double[] truth = [0.69146, 0.69146, 0.76025, 0.38292];
        var random = new Random(5);
        int[] labels = [.. Enumerable.Range(0, 60).Select(i => i % 2)];
        var covered = new int[4];
        for (int repeat = 0; repeat < 1000; repeat++)
        {
            var scores = Scoring.OfFolds([
                Fold(labels, labels.Select(label => new[] { 0, (float)(label - 0.5 + random.Normal()) })),
            ]);
            Score[] all = [scores.Accuracy, scores.Balanced!.Value, scores.Auc!.Value, scores.Kappa!.Value];
            for (int i = 0; i < 4; i++)
                covered[i] += all[i].Low <= truth[i] && truth[i] <= all[i].High ? 1 : 0;
        }

        Assert.All(covered, count => Assert.InRange(count, 925, 980));
    }

    [Fact]
    public void Intervals_count_trials_and_not_windows()
    {
        int[] labels = [.. Enumerable.Range(0, 400).Select(i => i / 100 % 2)];
        var perfect = new HeldOut(
            labels,
            [.. Enumerable.Range(0, 400).Select(i => i / 100)],
            [.. labels.Select(label => new[] { 0.5f, label })]
        );
        Score accuracy = Scoring.OfFolds([perfect]).Accuracy;
        Assert.Equal(1, accuracy.Value);
        Assert.Equal(0.51, accuracy.Low, 0.001);
    }

    [Fact]
    public void Folds_of_one_class_each_are_joined_for_the_AUC()
    {
        var scores = Scoring.OfFolds([
            Fold(
                [0, 0],
                [
                    [1, 0],
                    [0, 2],
                ]
            ),
            Fold(
                [1, 1],
                [
                    [0, 1],
                    [0, 3],
                ]
            ),
        ]);
        Assert.Equal(0.75, scores.Auc!.Value.Value);
        Assert.Equal(0.75, scores.Accuracy.Value);
    }

    [Fact]
    public void Always_guessing_the_large_class_does_not_beat_chance()
    {
        int[] labels = [.. Enumerable.Range(0, 500).Select(i => i % 10 == 0 ? 1 : 0)];
        var result = new PipelineResult(
            "lazy",
            ["a", "b"],
            [new SubjectResult("a", Split.Trials, [Fold(labels, labels.Select(_ => new[] { 1f, 0 }))])]
        );
        Assert.Equal((0.9, 0.9), (result.Accuracy.Value, result.Accuracy.Chance));
        Assert.StartsWith("lazy is no better than chance", result.Verdict);
    }
}
