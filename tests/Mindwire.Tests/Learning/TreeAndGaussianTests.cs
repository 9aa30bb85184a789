using System.Text.Json;
using Mindwire.Learning;
using Mindwire.Stages;

namespace Mindwire.Tests.Learning;

public class TreeAndGaussianTests
{
    private static readonly Examples ExclusiveOr = Make.Features([0, 0, 0, 1, 1, 0, 1, 1], [0, 1, 1, 0]);

    [Theory]
    [InlineData("gaussian", "tall")]
    [InlineData("gaussian", "wide")]
    [InlineData("gaussian:smoothing=0.1", "tall")]
    [InlineData("tree:depth=3,leaf=6", "tall")]
    [InlineData("tree:leaf=12", "tall")]
    public void Probabilities_equal_scikit_learns(string stage, string problem)
    {
        JsonElement reference = Repo.Reference("feature_stages").GetProperty(problem);
        Examples examples = Make.Features(reference.Floats("train"), reference.Ints("labels"));

        double[] actual = Make.Fit(stage, examples)
            .Probabilities(reference.Floats("test").Chunk(examples.Shape.Length));

        Near.Equal(reference.Doubles(stage), actual, 1e-6);
    }

    [Fact]
    public void A_tree_grows_past_a_split_that_gains_nothing() =>
        Near.Equal(
            [2, 1, 1, 2, 1, 2, 2, 1],
            Array.ConvertAll(Make.Fit("tree", ExclusiveOr).Probabilities(ExclusiveOr.Rows), p => 3 * p),
            1e-6
        );

    [Theory]
    [InlineData("links", 0, 0)]
    [InlineData("links", 2, 1)]
    [InlineData("links", 0, 6)]
    [InlineData("links", 6, 4)]
    [InlineData("links", 6, -1)]
    [InlineData("features", 0, 2)]
    [InlineData("features", 0, -2)]
    public void A_damaged_tree_is_refused(string array, int node, int value)
    {
        var state = new StageState();
        Make.Fit("tree", ExclusiveOr).Save(state);
        int[] values = state.Get<int>(array, 7);
        values[node] = value;
        state.Set(array, values);

        Assert.Throws<InvalidDataException>(() => new DecisionTree().Load(ExclusiveOr.Shape, 2, state));
    }
}
