using Mindwire.Numerics;
using Mindwire.Stages;

namespace Mindwire.Pipelines;

/// <summary>A stage beside what fitting made of it.</summary>
internal sealed record FittedStep(Stage Stage, Transform Transform);

/// <summary>Fitted steps that run one after the other. With no steps it copies its input.</summary>
internal sealed class Chain(DataShape input, IReadOnlyList<FittedStep> steps)
    : Transform(steps.Count > 0 ? steps[^1].Transform.Output : input)
{
    private readonly int _widest = steps.Select(step => step.Transform.Output.Length).DefaultIfEmpty().Max();

    public IReadOnlyList<FittedStep> Steps => steps;

    public Chain Then(Chain next) => new(input, [.. steps, .. next.Steps]);

    public override void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        using var halves = new Scratch<float>(steps.Count > 1 ? 2 * _widest : 0);
        scoped ReadOnlySpan<float> current = input;
        for (int i = 0; i < steps.Count - 1; i++)
        {
            Span<float> next = halves.Span.Slice(i % 2 * _widest, steps[i].Transform.Output.Length);
            steps[i].Transform.Apply(current, next);
            current = next;
        }

        if (steps.Count > 0)
            steps[^1].Transform.Apply(current, output);
        else
            current.CopyTo(output);
    }

    public override float[][] ApplyAll(float[][] rows) => steps.Aggregate(rows, (next, step) => step.Transform.ApplyAll(next));
}
