using Mindwire.Decoding;
using Mindwire.Devices;
using Mindwire.Devices.Cortex;
using Mindwire.Devices.Replay;
using Mindwire.Devices.Simulation;
using Mindwire.Devices.ThinkGear;
using Mindwire.Signals;
using Mindwire.Spelling;
using Mindwire.Studio.Protocols;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio.Live;

/// <summary>
/// An open source with all that feeds on it: the scope, a run, and a decoder or a speller. Not thread-safe.
/// </summary>
internal sealed class Connection(SignalSource source, double speed, Tabs tabs) : IDisposable
{
    // A mark from further off than this comes from a page whose clock is not set.
    private const double MostMillisecondsOff = 10_000;

    private static readonly SpellerOptions Stopping = new() { Repetitions = 15, StopAt = Speller.Certain };

    private readonly Scope _scope = new(source.Layout);
    private readonly SampleClock _clock = new(source.Layout.SampleRate * speed);
    private readonly SimulatedSubject? _subject = source as SimulatedSubject;
    private Commands _commands = new(source, null);
    private LiveSpeller? _speller;
    private SpelledSymbol? _leading;
    private string? _wanted;
    private string? _attended;

    public SignalSource Source => source;

    public bool IsReplayed => source is ReplaySource or ThinkGearPlayback { IsSimulated: false };

    public ProtocolRun? Run { get; set; }

    public Kind? Using { get; private set; }

    public IReadOnlyList<InputView> Inputs => _commands.Inputs;

    public SourceView View =>
        new(
            source.Name,
            source.IsSimulated,
            IsReplayed,
            _subject is not null,
            source is CortexSource,
            speed,
            source.Layout.SampleRate,
            _scope.Channels
        );

    /// <exception cref="MindwireException">The source lacks the model's channels. Nothing changes then.</exception>
    public void Use(Kind? kind, Model? model)
    {
        LiveSpeller? speller = kind == Kind.Speller ? new LiveSpeller(model!, source.Layout, Stopping) : null;
        var commands = new Commands(source, speller is null ? model : null);
        Dispose();
        _commands = commands;
        _speller = speller;
        Using = kind;
    }

    /// <summary>
    /// Passes a block on, the most urgent first, and gives the actions that follow from it, if any are new.
    /// </summary>
    public DecisionMessage? Push(SampleBlock block, IReadOnlyList<Mapping> mappings, double arrived)
    {
        if (!block.Frames.IsEmpty)
            _clock.Add(block.End(source.Layout), arrived);
        DecisionMessage? decision = _commands.Push(block, mappings, arrived);
        if (decision is not null)
            tabs.Send(decision);
        if (_speller is not null)
            Spell(_speller, block);
        _scope.Show(block, arrived, tabs);
        return decision;
    }

    /// <summary>Takes a message from the page that drives.</summary>
    public void Take(PageMessage message)
    {
        switch (message)
        {
            case { Type: "intend" } when Run is null:
                _subject?.Intend(message.Cue);
                break;
            case { Type: "pause" }:
                Interrupt();
                break;
            case { Type: "attend" }:
                _attended = message.Cue;
                break;
            case { Type: "mark", Cue: { } cue }:
                Mark(message, cue);
                break;
        }
    }

    /// <summary>Lets the simulated subject rest, as when the page that steered it is gone.</summary>
    public void Relax() => _subject?.Intend(null);

    /// <summary>The page shows no more cues, so the last one's marker ends here.</summary>
    public void Interrupt()
    {
        Run?.EndCue(_clock.SampleAt(SampleClock.Now) ?? 0);
        Relax();
    }

    public void Dispose()
    {
        _commands.Dispose();
        _speller?.Dispose();
    }

    private static bool Holds(Flash flash, string? symbol) =>
        symbol is not null && flash.Holds(symbol, Protocol.Matrix);

    private static Flash? AsFlash(Marker marker) =>
        SpellerMarkers.AsFlash(marker) is { } flash
        && flash.Index < (flash.IsRow ? Protocol.Matrix.Length : Protocol.Matrix[0].Length)
            ? flash
            : null;

    private void Mark(PageMessage message, string cue)
    {
        bool isRecent = Math.Abs(message.At - SampleClock.Now) < MostMillisecondsOff;
        if (!isRecent || _clock.SampleAt(message.At) is not { } sample)
            return;
        if (message.Step is not { } index)
        {
            Flash(new Marker(sample, cue));
            return;
        }

        double error = Math.Clamp(message.Error, 0, MostMillisecondsOff) + _clock.Error;
        if (Run?.Reach(index, error, speed) is { } step)
            Cue(Run, step, sample);
    }

    private void Cue(ProtocolRun run, Step step, long sample)
    {
        var marker = new Marker(sample, step.Cue);
        if (AsFlash(marker) is { } flash)
        {
            bool isTarget = Holds(flash, _wanted);
            _subject?.Flash(isTarget, sample);
            foreach (Marker part in SpellerMarkers.OfFlash(flash, isTarget))
                run.Mark(part);
        }
        else if (SpellerMarkers.IsStart(marker, out _wanted))
        {
            run.Mark(marker);
        }
        else if (step.Cue != Protocol.PauseCue)
        {
            _subject?.Intend(step.Cue);
            run.Show(marker with { Length = source.Layout.SamplesIn(step.Seconds) });
        }
    }

    /// <summary>
    /// The live speller hears only which line flashed. What the subject attends to goes to the simulated EEG alone.
    /// </summary>
    private void Flash(Marker marker)
    {
        if (AsFlash(marker) is { } flash)
            _subject?.Flash(Holds(flash, _attended), marker.Sample);
        if (AsFlash(marker) is not null || SpellerMarkers.IsStart(marker, out _))
            _speller?.Mark(marker);
    }

    private void Spell(LiveSpeller speller, SampleBlock block)
    {
        foreach (SpelledSymbol symbol in speller.Push(block with { Markers = [] }))
            tabs.Send(new SymbolMessage(symbol.Symbol, symbol.Confidence, symbol.Repetitions, Settled: true));
        if (speller.Leading is { } leading && leading != _leading)
        {
            _leading = leading;
            tabs.Send(new SymbolMessage(leading.Symbol, leading.Confidence, leading.Repetitions, Settled: false));
        }
    }
}
