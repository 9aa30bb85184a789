namespace Mindwire.Stages;

/// <summary>A fitted stage. It is immutable and thread-safe.</summary>
internal abstract class Transform(DataShape output)
{
    public DataShape Output { get; } = output;

    /// <summary>
    /// Whether the windows between the trials must be cut too, for the stages that follow; see
    /// <see cref="Stages.Drift"/>.
    /// </summary>
    public virtual bool NeedsBackground => false;

    /// <summary>How a classifier's scores are corrected in each run; null for not at all.</summary>
    public virtual Drift? Drift => null;

    /// <summary>Transforms one example, and allocates nothing: this is the live path.</summary>
    public abstract void Apply(ReadOnlySpan<float> input, Span<float> output);

    /// <summary>
    /// Transforms many examples. An override may be faster than <see cref="Apply"/>, but not different.
    /// </summary>
    public virtual float[][] ApplyAll(float[][] rows)
    {
        float[][] outputs = NewRows(rows.Length, Output.Length);
        for (int i = 0; i < rows.Length; i++)
            Apply(rows[i], outputs[i]);
        return outputs;
    }

    /// <summary>Stores what was learned, for <see cref="Stage.Load"/>.</summary>
    public virtual void Save(StageState state) { }

    public static float[][] NewRows(int count, int length)
    {
        var rows = new float[count][];
        for (int i = 0; i < count; i++)
            rows[i] = new float[length];
        return rows;
    }
}
