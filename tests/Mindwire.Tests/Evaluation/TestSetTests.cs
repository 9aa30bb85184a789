using Mindwire.Decoding;
using Mindwire.Devices.Simulation;
using Mindwire.Evaluation;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Tests.Decoding;
using Mindwire.Trials;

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
    public void Auto_learns_nothing_from_the_test_trials_of_a_continuous_file()
    {
        Recording whole = SimulatedImagery.Record(12, 1);
        Marker[] tested = [.. whole.Info.Markers.Where(marker => marker.Label is "left" or "right").TakeLast(8)];
        Marker[] markers =
        [
            .. whole.Info.Markers.Select(marker =>
                tested.Contains(marker) ? marker with { Label = "unlabelled" } : marker
            ),
        ];
        Recording hidden = whole.With(info => info with { Markers = markers });
        float[] FirstScores(Recording run)
        {
            Subject subject = Make.Subject(run)[0].WithTestSet(null, [.. tested.Select(marker => marker.Label)]);
            return Evaluator
                .Evaluate([subject], AutoTests.Trials, [Pipeline.Auto])
                .Results[0]
                .Subjects[0]
                .Folds[0]
                .Outputs[0];
        }

        double Since(int sample) => (sample - tested[^2].Sample) / whole.Info.Layout.SampleRate;
        Recording changed = hidden.With(
            (sample, channel, x) => channel < 3 && Since(sample) is > 1 and < 2 ? 20 * x : x
        );
        Assert.Equal(FirstScores(hidden)[0], FirstScores(changed)[0], 1e-4);
    }

    [Fact]
    public void Several_people_teach_the_decoder_that_train_would_make_of_them()
    {
        Subject[] people =
        [
            .. Enumerable.Range(1, 2).SelectMany(seed => Make.Subject(SimulatedImagery.Record(8, seed))),
        ];
        Recording test = SimulatedImagery.Record(3, 3);
        Subject subject = Subject.Together("new", people).WithTestSet(Make.Subject(test)[0]);
        HeldOut scored = Evaluator.Evaluate([subject], AutoTests.Trials, [Pipeline.Auto]).Results[0].Subjects[0].Folds[
            0
        ];
        IReadOnlyList<Prediction> predicted = Model.Train(people, AutoTests.Trials, Pipeline.Auto).Predict(test);
        Assert.All(scored.Outputs.Zip(predicted), pair =>
            Assert.Equal(pair.Second.Confidence, 1 / (1 + Math.Exp(-Math.Abs(pair.First[0] - pair.First[1]))), 1e-4)
        );
    }

    [Fact]
    public void Subjects_of_tables_are_paired_by_name_and_a_table_is_not_its_own_test_set()
    {
        // The classes of the two people are each other's opposites.
        using var folder = new TempFolder();
        string Table(string name, params string[] people)
        {
            IEnumerable<string> rows = people.SelectMany(person =>
                Enumerable
                    .Range(0, 20)
                    .Select(i => $"{person},{"ab"[i % 2]},{i + (100 * ((i + person.Length) % 2))},{i % 3}")
            );
            File.WriteAllLines(folder.File(name), ["who,class,x,y", .. rows]);
            return folder.File(name);
        }

        const string Options = "--rows --label class --subject who --pipeline lda --json --test";
        string training = Table("train.csv", "ann", "bert");
        CliRun run = CliRun.Of("evaluate", training, Options, Table("test.csv", "bert", "ann"));
        Assert.Equal(1, run.Json.GetProperty("results")[0].GetProperty("accuracy").GetDouble());
        CliRun.Of("evaluate", training, Options, training).Failed(1, "training set and the test set");
    }

    [Fact]
    public void A_subject_cannot_be_left_out_of_a_pool_that_holds_it_twice()
    {
        Subject twice = Make.Subject(Make.Run(1))[0];
        var error = Assert.Throws<MindwireException>(() =>
            Evaluator.Evaluate(
                [twice, twice],
                Make.Trials,
                [Pipeline.Parse("csp+lda")],
                new() { Split = Split.Subjects }
            )
        );
        Assert.Contains("named twice", error.Message);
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
