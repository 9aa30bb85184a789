namespace Mindwire.Stages;

/// <summary>
/// One step of a pipeline, with its settings. A stage holds no data: fitting it returns a new, immutable thing, so
/// nothing learned in one fold can reach another.
/// </summary>
public abstract record Stage
{
    private protected Stage() { }

    internal abstract ShapeKind Takes { get; }

    internal abstract ShapeKind Gives { get; }

    /// <summary>Learns from training examples, which hold every class.</summary>
    internal abstract Transform Fit(Examples examples, FitContext context);

    /// <summary>Fits, and gives the training rows as the fitted stage transforms them.</summary>
    internal virtual (Transform Transform, float[][] Rows) FitApply(Examples examples, FitContext context)
    {
        Transform transform = Fit(examples, context);
        return (transform, transform.ApplyAll(examples.Rows));
    }

    /// <summary>Rebuilds what <see cref="Transform.Save"/> stored.</summary>
    /// <exception cref="InvalidDataException">The state does not fit the input.</exception>
    internal abstract Transform Load(DataShape input, int classCount, StageState state);
}
