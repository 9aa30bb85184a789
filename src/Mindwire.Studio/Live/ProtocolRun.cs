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

    // Markers that wait for the next block. The signal gets a cue once its length is known, and the band powers,
    // whose table cannot mark an earlier row, as soon as it begins.
    private readonly List<Marker> _forSignal = [];
    private readonly List<Marker> _forBands = [];
    private Marker? _showing;
    private int _next;

    public ProtocolRun(ParticipantFolder participant, SavedRun saved, Step[] steps, SignalSource source)
    {
        _participant = participant;
        _saved = saved;
        _steps = steps;
        _layout = source.Layout;
        participant.Save(saved);
        _signal = new Recorder(participant.Recording(saved.File), source);
        if (!source.Detects || !_layout.Channels.Any(channel => channel.Kind == ChannelKind.Feature))
            return;
        try
        {
            var rows = new BandPowerRows(source);
            _bands = (rows, new Recorder(participant.BandPowers(saved.File), rows.Layout, source, overwrite: true));
        }
        catch
        {
            _signal.Dispose();
            throw;
        }
    }

    public string File => _saved.File;

    /// <summary>The server's clock when the page's next cue is due.</summary>
    public double Due { get; private set; } = SampleClock.Now;

    public RunView View =>
        new(_saved.Name, _saved.Kind, _steps, Resume, _saved.Kind == Kind.Speller ? Protocol.Matrix : []);

    /// <summary>A letter whose flashes were cut off starts again.</summary>
    private int Resume =>
        _next < _steps.Length && IsWithinLetter(_steps[_next])
            ? Math.Max(0, Array.FindLastIndex(_steps, _next, StartsLetter))
            : _next;

    /// <summary>The 95th percentile over the cues, in milliseconds.</summary>
    private double? TimingError =>
        _errors.Count > 0 ? Math.Round(_errors.Order().ElementAt(_errors.Count * 95 / 100), 1) : null;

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

    public void Mark(Marker marker)
    {
        _forSignal.Add(marker);
        _forBands.Add(marker);
    }

    /// <summary>Starts a cue that lasts. Its marker waits until it ends, since it may be cut short.</summary>
    public void Show(Marker cue)
    {
        EndCue();
        _showing = cue;
        _forBands.Add(cue);
    }

    /// <summary>Ends the cue that is showing, no later than at that sample.</summary>
    public void EndCue(long sample = long.MaxValue)
    {
        if (_showing is { } cue && sample > cue.Sample)
            _forSignal.Add(cue with { Length = Math.Min(cue.Length, sample - cue.Sample) });
        _showing = null;
    }

    /// <summary>
    /// Of the source's own markers only those of faults stay. Blinks, or the cues of a replayed experiment, would be
    /// trained as classes.
    /// </summary>
    /// <exception cref="MindwireException">The disk is full or gone.</exception>
    public void Write(SampleBlock block)
    {
        Marker[] faults = [.. block.Markers.Where(marker => Marker.IsFault(marker.Label))];
        _signal.Write(block with { Markers = [.. faults, .. TakeDue(block)] });
        if (_bands is (BandPowerRows rows, Recorder file))
            file.Write(rows.Push(block with { Markers = [.. faults, .. _forBands] }));
        _forBands.Clear();
    }

    /// <summary>Completes the files.</summary>
    public void Dispose()
    {
        EndCue();
        _forSignal.ForEach(_signal.Mark);
        using (_bands?.File)
            _signal.Dispose();
        _participant.Save(
            _saved with
            {
                Seconds = _signal.SampleCount / _layout.SampleRate,
                LostSeconds = _signal.LostSamples / _layout.SampleRate,
                Complete = _next == _steps.Length,
                TimingError = TimingError,
            }
        );
    }

    private static bool StartsLetter(Step step) => SpellerMarkers.IsStart(new Marker(0, step.Cue), out _);

    private static bool IsWithinLetter(Step step) =>
        step.Cue == Protocol.PauseCue || SpellerMarkers.AsFlash(new Marker(0, step.Cue)) is not null;

    /// <summary>None for a block without frames, which the recorder passes over before its first sample.</summary>
    private Marker[] TakeDue(SampleBlock block)
    {
        if (block.Frames.IsEmpty)
            return [];
        if (block.FirstSample >= _showing?.Sample + _showing?.Length)
            EndCue();
        Marker[] due = [.. _forSignal];
        _forSignal.Clear();
        return due;
    }
}
