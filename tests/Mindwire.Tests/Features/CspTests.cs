using System.Text.Json;
using Mindwire.Evaluation;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Stages;

namespace Mindwire.Tests.Features;

public class CspTests
{
    private static readonly JsonElement Reference = Repo.Reference("learning").GetProperty("csp");

    private static Examples Covariances =>
        Make.Features(Reference.Floats("covariances"), Reference.Ints("labels")) with
        {
            Shape = new CovarianceShape([.. Enumerable.Range(0, 6).Select(c => new Channel($"E{c}"))]),
        };

    [Fact]
    public void Features_equal_those_from_SciPys_generalized_eigenvectors()
    {
        float[][] features = Make.Fit("csp:filters=4", Covariances).ApplyAll(Covariances.Rows);
        Near.Equal(Reference.Doubles("features"), [.. features.SelectMany(row => row)], 1e-4);
    }

    [Fact]
    public void There_is_at_most_one_filter_a_channel() =>
        Assert.Equal(6, Make.Fit("csp:filters=20", Covariances).Output.Length);

    [Theory]
    [InlineData("csp:filters=2+lda")]
    [InlineData("tangent+logistic")]
    public void Four_classes_are_told_apart(string pipeline)
    {
        PipelineResult result = Evaluator
            .Evaluate(
                Make.Subject(Make.Run(1, classes: 4), Make.Run(2, classes: 4)),
                Make.Trials,
                [Pipeline.Parse(pipeline)]
            )
            .Results[0];
        Assert.InRange(result.Accuracy.Value, 0.9, 1);
        Assert.Equal(0.25, result.Accuracy.Chance);
    }
}
