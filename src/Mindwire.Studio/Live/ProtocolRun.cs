using Mindwire.Devices.Capture;
using Mindwire.Signals;
using Mindwire.Studio.Protocols;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio.Live;

/// <summary>
/// One recording of a protocol. The server writes it and the page only reports its cues, so a page that is reloaded
/// or stalls loses nothing.
/// </summary>
internal sealed class ProtocolRun : IDisposable
{
    private readonly ParticipantFolder _participant;
    private readonly SavedRun _saved;
    private readonly Step[] _steps;
    private readonly SignalLayout _layout;
    private readonly Recorder _signal;
    private readonly (BandPowerRows Rows, Recorder File)? _bands;
    private readonly List<double> _errors = [];
    private readonly List<Marker> _marked = [];
    private Marker? _showing;
    private int _next;

    public ProtocolRun(ParticipantFolder participant, SavedRun saved, Step[] steps, SignalSource source)
    {
        (_participant, _saved, _steps, _layout) = (participant, saved, steps, source.Layout);
        participant.Save(saved);
        _signal = new Recorder(participant.Recording(saved.File), source);
        if (
            source.Detects
            && source.Layout.Channels.Any(channel => channel.Kind == ChannelKind.Feature)
            && new BandPowerRows(source) is var rows
        )
        {
            _bands = (rows, new Recorder(participant.BandPowers(saved.File), rows.Layout, source, overwrite: true));
        }
    }

    public string File => _saved.File;

    /// <summary>The server's clock when the page's next cue is due.</summary>
    public double Due { get; private set; } = SampleClock.Now;

    public RunView View =>
        new(_saved.Name, _saved.Kind, _steps, Resume, _saved.Kind == Kind.Speller ? Protocol.Matrix : []);

    /// <summary>A letter whose flashes were cut off starts again.</summary>
    private int Resume =>
        _next < _steps.Length
        && _steps[_next].Cue is var cue
        && (cue == Protocol.PauseCue || SpellerMarkers.AsFlash(new Marker(0, cue)) is not null)
            ? Math.Max(
                0,
                Array.FindLastIndex(_steps, _next, step => SpellerMarkers.IsStart(new Marker(0, step.Cue), out _))
            )
            : _next;

    /// <summary>Notes that a step was drawn, and gives it; null if there is no such step.</summary>
    public Step? Reach(int index, double error, double speed)
    {
        if (_steps.ElementAtOrDefault(index) is not { } step)
            return null;
        _next = index + 1;
        _errors.Add(error);
        Due = SampleClock.Now + (1000 * step.Seconds / speed);
        return step;
    }

    public void Mark(Marker marker) => _marked.Add(marker);

    /// <summary>Starts a cue that lasts. Its marker waits until it ends, since it may be cut short.</summary>
    public void Show(Marker cue)
    {
        EndCue();
        _showing = cue;
    }

    /// <summary>Ends the cue that is showing, no later than at that sample.</summary>
    public void EndCue(long sample = long.MaxValue)
    {
        if (_showing is { } cue && sample > cue.Sample)
            Mark(cue with { Length = Math.Min(cue.Length, sample - cue.Sample) });
        _showing = null;
    }

    /// <summary>The markers of a replayed source belong to another experiment, so only those on the signal itself stay.</summary>
    /// <exception cref="MindwireException">The disk is full or gone.</exception>
    public void Write(SampleBlock block)
    {
        if (!block.Frames.IsEmpty)
        {
            if (block.FirstSample >= _showing?.Sample + _showing?.Length)
                EndCue();
            block = block with
            {
                Markers =
                [
                    .. block.Markers.Where(marker => marker.Label.StartsWith("BAD", StringComparison.Ordinal)),
                    .. _marked,
                ],
            };
            _marked.Clear();
        }

        _signal.Write(block);
        _bands?.File.Write(_bands.Value.Rows.Push(block));
    }

    /// <summary>Completes the files.</summary>
    public void Dispose()
    {
        EndCue();
        _marked.ForEach(_signal.Mark);
        using (_bands?.File)
            _signal.Dispose();
        _participant.Save(
            _saved with
            {
                Seconds = _signal.SampleCount / _layout.SampleRate,
                LostSeconds = _signal.LostSamples / _layout.SampleRate,
                Complete = _next == _steps.Length,
                TimingError =
                    _errors.Count > 0 ? Math.Round(_errors.Order().ElementAt(_errors.Count * 95 / 100), 1) : null,
            }
        );
    }
}
