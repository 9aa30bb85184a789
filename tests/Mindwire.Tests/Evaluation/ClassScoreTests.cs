using Mindwire.Evaluation;

namespace Mindwire.Tests.Evaluation;

public class ClassScoreTests
{
    [Fact]
    public void Scores_by_class_equal_scikit_learn()
    {
        var expected = Repo.Reference("class_scores");
        int[][] confusion = [.. expected.Ints("confusion").Chunk(3)];
        ClassScore[] classes = [.. Enumerable.Range(0, 3).Select(label => ClassScore.Of($"{label}", label, confusion))];
        static double[] Three(ClassScore score) => [score.Precision, score.Recall, score.F1];

        Near.Equal(expected.Doubles("classes"), [.. classes.SelectMany(Three)], 1e-9);
        Near.Equal(expected.Doubles("macro"), Three(ClassScore.Mean("", classes, _ => 1)), 1e-9);
        Near.Equal(expected.Doubles("weighted"), Three(ClassScore.Mean("", classes, score => score.Support)), 1e-9);
        Near.Equal(expected.Doubles("specificity"), [.. classes.Select(score => score.Specificity)], 1e-9);
        Near.Equal(expected.Doubles("npv"), [.. classes.Select(score => score.NegativePredictiveValue)], 1e-9);
    }
}
