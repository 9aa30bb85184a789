namespace Mindwire.Stages;

/// <summary>The last stage of a pipeline: it gives each class a probability.</summary>
public abstract record Classifier : Stage
{
    private protected Classifier()
    {
    }

    internal override ShapeKind Takes => ShapeKind.Features;

    internal sealed override ShapeKind Gives => ShapeKind.Scores;
}
