namespace Mindwire.Stages;

/// <summary>
/// A stage that learns nothing and sees one example at a time. At the head of a pipeline it therefore runs once for
/// all folds, with no way to leak.
/// </summary>
public abstract record FixedStage : Stage
{
    private protected FixedStage() { }

    internal abstract Transform Create(DataShape input);

    internal sealed override Transform Fit(Examples examples, FitContext context) => Create(examples.Shape);

    internal sealed override Transform Load(DataShape input, int classCount, StageState state) => Create(input);
}
