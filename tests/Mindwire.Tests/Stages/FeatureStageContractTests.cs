using Mindwire.Pipelines;
using Mindwire.Stages;

namespace Mindwire.Tests.Stages;

/// <summary>What every stage that takes features must do.</summary>
public class FeatureStageContractTests
{
    public static TheoryData<string> Stages =>
        ["log", "scale", "pca", "tree", "gaussian", "mlp", "mlp:layers=2,units=7", "svm-linear", "svm-rbf", "knn:k=3"];

    [Theory]
    [MemberData(nameof(Stages))]
    public void A_loaded_stage_gives_the_same_values(string stage)
    {
        Examples examples = Noise();
        Transform fitted = Make.Fit(stage, examples);
        var state = new StageState();
        fitted.Save(state);

        Transform loaded = StageText
            .Parse(StageText.Full(StageText.Parse(stage)))
            .Load(examples.Shape, examples.ClassCount, state);

        Assert.Equal(
            fitted.ApplyAll(examples.Rows),
            Work.Map(examples.Count, i => loaded.ApplyAll([examples.Rows[i]])[0], TestContext.Current.CancellationToken)
        );
        Assert.Throws<InvalidDataException>(() =>
            StageText.Parse(stage).Load(examples.Shape, examples.ClassCount, new StageState())
        );
    }

    [Theory]
    [MemberData(nameof(Stages))]
    public void Applying_allocates_nothing(string stage)
    {
        Examples examples = Noise();
        Transform fitted = Make.Fit(stage, examples);
        var output = new float[fitted.Output.Length];

        // A collection set off by another test can empty the shared buffer pool, so the best row counts.
        Assert.Equal(
            0,
            examples.Rows.Min(row =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                fitted.Apply(row, output);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            })
        );
    }

    [Theory]
    [MemberData(nameof(Stages))]
    public void A_class_with_one_trial_and_constant_features_give_finite_values(string stage)
    {
        foreach (
            float[] values in new float[][] { [1, 7, 0, 2, 7, 0, 3, 7, 0, 9, 7, 0], [.. Enumerable.Repeat(5f, 12)] }
        )
        {
            Transform fitted = Make.Fit(stage, Make.Features(values, [0, 0, 0, 1]));
            float[][] outputs = fitted.ApplyAll([
                [1, 7, 0],
                [9, 7, 0],
                [0, 0, 0],
                [-1e30f, 1e30f, 3],
            ]);
            Assert.All(outputs.SelectMany(row => row), value => Assert.True(float.IsFinite(value)));
        }
    }

    private static Examples Noise()
    {
        var random = new Random(1);
        return Make.Features(
            [.. Enumerable.Range(0, 30 * 19).Select(_ => random.NextSingle())],
            [.. Enumerable.Range(0, 30).Select(i => i % 3)]
        );
    }
}
