using Mindwire.Decoding;
using Mindwire.Features;
using Mindwire.Learning;
using Mindwire.Pipelines;

namespace Mindwire.Tests.Pipelines;

public class PipelineTests
{
    [Theory]
    [InlineData("csp+lda", "csp+lda")]
    [InlineData(" CSP:Filters=4 + lda:shrinkage=auto", "csp:filters=4+lda")]
    [InlineData("tangent+logistic:c=1e+2", "tangent+logistic:c=100")]
    [InlineData("Auto", "auto")]
    public void Text_reads_back_in_one_form(string text, string expected) =>
        Assert.Equal(expected, Pipeline.Parse(text).ToString());

    [Fact]
    public void Stages_in_code_equal_stages_in_text() =>
        Assert.Equal(
            new Pipeline(new Csp { Filters = 2 }, new Lda { Shrinkage = 0.5 }).Stages,
            Pipeline.Parse("csp:filters=2+lda:shrinkage=0.5").Stages
        );

    [Fact]
    public void A_setting_does_not_change_the_default()
    {
        Pipeline.Parse("csp:filters=2+lda");
        Assert.Equal(new Csp(), Pipeline.Parse("csp+lda").Stages[0]);
    }

    [Theory]
    [InlineData("cps+lda", "no stage 'cps'", "tangent")]
    [InlineData("filter-bank+imagery", "no stage 'filter-bank'", "tangent")]
    [InlineData("csp+", "no stage ''", "logistic")]
    [InlineData("csp", "must end in one classifier", "logistic")]
    [InlineData("csp+lda+logistic", "must end in one classifier", "lda")]
    [InlineData("csp:n=4+lda", "'n=4' is not a setting", "filters=6")]
    [InlineData("csp:filters=2.5+lda", "whole number from 1", "'2.5'")]
    [InlineData("csp+lda:shrinkage=NaN", "from 0 to 1, or auto", "'NaN'")]
    [InlineData("csp+tangent+lda", "tangent needs a signal", "lda")]
    [InlineData("lda", "lda needs features", "csp")]
    public void A_wrong_pipeline_is_explained(string text, string cause, string available)
    {
        var error = Assert.Throws<MindwireException>(() =>
            Model.Train(Make.Subject(Make.Run(1)), Make.Trials, Pipeline.Parse(text))
        );
        Assert.Contains(cause, error.Message);
        Assert.Contains(available, error.Message);
    }

    [Fact]
    public void A_setting_made_in_code_is_checked_too() =>
        Assert.Contains(
            "from 1 to",
            Assert.Throws<MindwireException>(() => new Pipeline(new Csp { Filters = 0 }, new Lda())).Message
        );
}
