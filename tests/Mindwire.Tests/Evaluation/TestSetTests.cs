using Mindwire.Evaluation;
using Mindwire.Pipelines;
using Mindwire.Signals;

namespace Mindwire.Tests.Evaluation;

public class TestSetTests
{
    [Fact]
    public void Only_the_test_set_is_scored_and_its_labels_teach_nothing()
    {
        Recording hidden = Make.Run(2, 4)
            .With(info =>
                info with
                {
                    Markers = [.. info.Markers.Select(marker => marker with { Label = "unlabelled" })],
                }
            );
        SubjectResult Score(string labels) =>
            Evaluator
                .Evaluate(
                    [Make.Subject(Make.Run(1))[0].WithTestSet(Make.Subject(hidden)[0], labels.Split(' '))],
                    Make.Trials,
                    [Pipeline.Parse("csp+lda")]
                )
                .Results[0]
                .Subjects[0];

        SubjectResult right = Score("-1 1 -1 1 -1 1 -1 1"),
            swapped = Score("b a b a b a b a");
        Assert.Equal(
            (Split.TestSet, 8, 1, 0),
            (right.Split, right.TrialCount, right.Accuracy.Value, swapped.Accuracy.Value)
        );
        Assert.Equal(right.Folds[0].Outputs, swapped.Folds[0].Outputs);
        Assert.Contains("8 unlabelled trials", Assert.Throws<MindwireException>(() => Score("a b")).Message);
        Assert.Contains(
            "the classes are a, b",
            Assert.Throws<MindwireException>(() => Score("x y x y x y x y")).Message
        );
    }

    [Fact]
    public void A_file_cannot_be_its_own_test_set()
    {
        string first = Repo.Data("eegmmidb/S007/S007R04.edf"),
            second = Repo.Data("eegmmidb/S007/S007R08.edf");
        CliRun
            .Of("evaluate", first, second, "--classes T1,T2 --test", first)
            .Failed(1, "training set and the test set");
        Assert.Contains(
            "15 trials of T1, T2; a separate test set",
            CliRun.Of("evaluate", first, "--classes T1,T2 --test", second).Succeeded().Out
        );
    }
}
