using System.Collections.Concurrent;
using Mindwire.Signals;

namespace Mindwire.Devices.Simulation;

/// <summary>
/// A simulated subject who does as told while running: 16 channels at 160 Hz, with no markers. What it is told shapes
/// its EEG and nothing else, so it has to be decoded as a person would be. It is more gifted than most people.
/// </summary>
public sealed class SimulatedSubject : SignalSource
{
    private readonly ConcurrentQueue<Action<Performer, long>> told = new();
    private readonly Pacer pacer;
    private readonly int seed;

    /// <summary>Creates the subject, at rest. Every seed is the same person on another run.</summary>
    /// <exception cref="MindwireException">An option is out of range.</exception>
    public SimulatedSubject(SourceOptions? options = null)
    {
        options ??= new();
        pacer = new Pacer(Layout, options);
        seed = options.Seed;
    }

    /// <inheritdoc/>
    public override string Name => "simulated subject";

    /// <inheritdoc/>
    public override SignalLayout Layout => Performer.Head.Layout;

    /// <inheritdoc/>
    public override bool IsSimulated => true;

    /// <summary>
    /// From the next block on it imagines <c>left</c>, <c>right</c>, <c>up</c>, <c>down</c>, <c>push</c> or <c>pull</c>,
    /// or shows <c>blink</c>, <c>wink-left</c>, <c>wink-right</c>, <c>brows</c>, <c>frown</c>, <c>smile</c> or
    /// <c>clench</c>. Anything else is rest. Thread-safe.
    /// </summary>
    public void Intend(string? cue) => told.Enqueue((performer, _) => performer.Intend(cue));

    /// <summary>It saw a flash at that sample, a moment ago, and was or was not waiting for it. Thread-safe.</summary>
    public void Flash(bool isAttended, long sample) =>
        told.Enqueue((performer, now) => performer.Responses.Flash(isAttended, now - sample));

    /// <inheritdoc/>
    public override IAsyncEnumerable<SampleBlock> ReadAsync(CancellationToken cancellationToken = default) =>
        pacer.PaceAsync(Blocks(), cancellationToken);

    private IEnumerable<SampleBlock> Blocks()
    {
        var performer = new Performer(seed);
        foreach (
            SampleBlock block in Script.Play(
                Layout,
                pacer.BlockSize,
                [new Marker(long.MaxValue, "")],
                _ => { },
                performer.Fill
            )
        )
        {
            yield return block;
            while (told.TryDequeue(out Action<Performer, long>? order))
                order(performer, block.FirstSample + pacer.BlockSize);
        }
    }
}
