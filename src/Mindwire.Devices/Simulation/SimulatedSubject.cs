using System.Collections.Concurrent;
using Mindwire.Signals;

namespace Mindwire.Devices.Simulation;

/// <summary>
/// A simulated subject who does as told while running: 16 channels at 160 Hz, with no markers. What it is told shapes
/// its EEG and nothing else, so it has to be decoded as a person would be. It is more gifted than most people.
/// </summary>
internal sealed class SimulatedSubject : SignalSource
{
    private readonly ConcurrentQueue<Action<Performer, long>> _told = new();
    private readonly Pacer _pacer;
    private readonly int _seed;

    /// <summary>Creates the subject, at rest. Every seed is the same person on another run.</summary>
    /// <exception cref="MindwireException">An option is out of range.</exception>
    public SimulatedSubject(SourceOptions? options = null)
    {
        options ??= new();
        _pacer = new Pacer(Layout, options);
        _seed = options.Seed;
    }

    public override string Name => "simulated subject";

    public override SignalLayout Layout => Performer.Head.Layout;

    public override bool IsSimulated => true;

    /// <summary>
    /// From the next block on it imagines <c>left</c>, <c>right</c>, <c>up</c>, <c>down</c>, <c>push</c> or
    /// <c>pull</c>, or shows <c>blink</c>, <c>wink-left</c>, <c>wink-right</c>, <c>brows</c>, <c>frown</c>,
    /// <c>smile</c> or <c>clench</c>. Anything else is rest. Thread-safe.
    /// </summary>
    public void Intend(string? cue) => _told.Enqueue((performer, _) => performer.Intend(cue));

    /// <summary>It saw a flash at that sample, a moment ago, and was or was not waiting for it. Thread-safe.</summary>
    public void Flash(bool isAttended, long sample) =>
        _told.Enqueue((performer, now) => performer.Responses.Flash(isAttended, now - sample));

    public override IAsyncEnumerable<SampleBlock> ReadAsync(CancellationToken cancellationToken = default) =>
        _pacer.PaceAsync(Blocks(), cancellationToken);

    private IEnumerable<SampleBlock> Blocks()
    {
        var performer = new Performer(_seed);
        Marker never = new(long.MaxValue, "");
        foreach (SampleBlock block in Script.Play(Layout, _pacer.BlockSize, [never], _ => { }, performer.Fill))
        {
            yield return block;
            while (_told.TryDequeue(out Action<Performer, long>? order))
                order(performer, block.FirstSample + _pacer.BlockSize);
        }
    }
}
