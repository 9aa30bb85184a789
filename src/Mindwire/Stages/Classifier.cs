namespace Mindwire.Stages;

/// <summary>The last stage of a pipeline: it gives each class a probability.</summary>
public abstract record Classifier : Stage
{
    private protected Classifier() { }

    internal override ShapeKind Takes => ShapeKind.Features;

    internal sealed override ShapeKind Gives => ShapeKind.Scores;

    /// <summary>
    /// Where the classifier has a quicker way than fitting anew: a thread-safe function that counts the test rows which
    /// it gets right when it is fitted on a subset of the features.
    /// </summary>
    internal virtual Func<int[], int>? SubsetScorer(Examples train, Examples test) => null;
}
