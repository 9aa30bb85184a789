using System.Diagnostics.CodeAnalysis;
using Mindwire.Decoding;
using Mindwire.Devices;
using Mindwire.Devices.Outputs;
using Mindwire.Signals;
using Mindwire.Studio.Live;
using Mindwire.Studio.Protocols;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio;

/// <summary>
/// The studio's one state, which all tabs share: the source, the participant, the run, the model in use and the
/// desktop. Everything happens under one lock, and nothing under it waits for a page.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "Detach releases the connection, and follows every Attach.")]
internal sealed class Station(DataFolder data)
{
    // A run whose page has sent no cue for this long is finished and saved.
    private const double AbandonedMilliseconds = 120_000;

    private readonly Lock _gate = new();
    private readonly Tabs _tabs = new();
    private readonly ProtocolFolder _protocols = new(data.Protocols);
    private Connection? _connection;
    private ParticipantFolder? _participant;
    private DesktopControl? _desktop;
    private StateMessage _state = new(data.Root);

    public SignalSource? Source => _connection?.Source;

    public ParticipantFolder Participant =>
        _participant ?? throw new MindwireException("Nobody is taking part yet. Add or choose a participant first.");

    private Connection Connected =>
        _connection
        ?? throw new MindwireException("There is no source. Connect a headset or the simulated subject first.");

    private IReadOnlyList<Mapping> Mappings => data.Settings.Mappings ?? Commands.Defaults;

    /// <summary>Changes what only the pages need to know, such as progress.</summary>
    public void Tell(Func<StateMessage, StateMessage> change)
    {
        lock (_gate)
        {
            _state = change(_state) with { Run = _connection?.Run?.View };
            _tabs.Send(_state with { Problem = _state.Problem ?? _state.FileProblem });
        }
    }

    public Tab Open()
    {
        lock (_gate)
        {
            Tab tab = _tabs.Open();
            Publish();
            return tab;
        }
    }

    /// <summary>With the driving page goes its stop button, so the desktop is let go too.</summary>
    public void Close(Tab tab) =>
        Change(() =>
        {
            if (tab == _tabs.Driver)
            {
                LetGo();
                _connection?.Interrupt();
            }

            _tabs.Close(tab);
        });

    public void Take(Tab tab, PageMessage message)
    {
        lock (_gate)
        {
            if (message.Type == "drive")
                Drive(tab);
            else if (tab == _tabs.Driver)
                _connection?.Take(message);
        }
    }

    /// <summary>Starts with a source, after the one before was detached.</summary>
    public void Attach(SignalSource source, double speed) =>
        Change(() =>
        {
            _state = _state with { Problem = null, Connecting = null };
            _connection = new Connection(source, speed, _tabs);
        });

    /// <summary>Ends with the source, or with the attempt to open one. A run in progress is saved.</summary>
    public void Detach(string? problem) =>
        Change(() =>
        {
            LetGo();
            _state = _state with { Problem = problem, Connecting = null };
            EndRun();
            _connection?.Dispose();
            _connection = null;
        });

    public void Push(SampleBlock block, double arrived)
    {
        lock (_gate)
        {
            double time = block.EndTime(Connected.Source.Layout);
            if (Connected.Push(block, Mappings, arrived) is { } decision)
                _desktop?.Hold(time, [.. decision.Actions.Where(Mapping.IsForDesktop)]);
            if (Connected.Run is { } run)
                Record(run, block, arrived);
        }
    }

    public bool IsTakingPart(string id) => id == _participant?.Id;

    public void AddParticipant(string id, bool consent, IReadOnlyDictionary<string, string> answers) =>
        Request(() =>
        {
            RequireIdle();
            if (!consent)
            {
                throw new MindwireException(
                    "Nothing is stored without the participant's consent. Tick the box if they give it."
                );
            }

            data.Add(new Person(id, DateTimeOffset.Now, answers));
            SwitchTo(id);
        });

    public void Choose(string id) =>
        Request(() =>
        {
            RequireIdle();
            SwitchTo(id);
        });

    /// <summary>A run in progress is ended and deleted with the rest. Their training must have been stopped.</summary>
    public void Withdraw(string id) =>
        Request(() =>
        {
            if (IsTakingPart(id))
            {
                LetGo();
                EndRun();
                RequireIdle();
                _connection?.Use(null, null);
                _participant = null;
            }

            data.Withdraw(id);
        });

    public void StartRun(string id, string name, string description) =>
        Request(() =>
        {
            RequireIdle();
            (Protocol protocol, Step[] steps) = _protocols.Read(id);
            SignalSource source = Connected.Source;
            string title = string.IsNullOrWhiteSpace(name) ? protocol.Name : name;
            var saved = new SavedRun(Participant.NewRun(), title, description, protocol.Kind, id, source.IsSimulated)
            {
                Started = DateTimeOffset.Now,
                Replayed = Connected.IsReplayed,
            };
            LetGo();
            Connected.Run = new ProtocolRun(Participant, saved, steps, source);
        });

    public void FinishRun() => Request(EndRun);

    public void DeleteRun(string file) =>
        Request(() =>
        {
            RequireIdle();
            Participant.DeleteRun(file);
        });

    /// <summary>Until <see cref="EndTraining"/>, the participant and their runs stay as they are.</summary>
    public void BeginTraining(string message) =>
        Request(() =>
        {
            RequireIdle();
            _state = _state with { Training = new TrainingView(0, message) };
        });

    public void EndTraining() => Change(() => _state = _state with { Training = null });

    public void Use(Kind? kind) =>
        Request(() =>
        {
            Model? model = kind is { } wanted ? Participant.Load(wanted) : null;
            if (model is not null)
                ModelFit.Require(model, Connected.Source);
            Connected.Use(kind, model);
        });

    public void Map(IReadOnlyList<Mapping> mappings) => Request(() => data.Save(new Settings(mappings)));

    public void SetDesktop(bool on) => Request(on ? TakeDesktop : LetGo);

    /// <exception cref="MindwireException">There is no such prior, or it is damaged.</exception>
    public Model Prior(string name) => Model.Load(data.Prior(name));

    public string? ReportOf(Kind kind) => _participant?.Report(kind) is { } path && File.Exists(path) ? path : null;

    private void Drive(Tab tab)
    {
        if (tab != _tabs.Driver)
            _connection?.Interrupt();
        _tabs.Driver = tab;
        Publish();
    }

    private void TakeDesktop()
    {
        LetGo();
        if (Connected.Run is not null || _tabs.Driver is null)
        {
            throw new MindwireException(
                "The desktop can be controlled only from an open page, and not during a run. Finish the run first."
            );
        }

        DesktopControl desktop = DesktopControl.Open();
        _desktop = desktop;
        desktop.Stopped.Register(() => Task.Run(() => Change(NoticeEscape)));

        void NoticeEscape()
        {
            if (_desktop == desktop)
                LetGo();
        }
    }

    private void LetGo()
    {
        _desktop?.Dispose();
        _desktop = null;
        _connection?.Relax();
    }

    private void Record(ProtocolRun run, SampleBlock block, double arrived)
    {
        try
        {
            run.Write(block);
            if (arrived > run.Due + AbandonedMilliseconds)
                AbortRun("The page stopped showing cues, so the run was ended. What was recorded is saved.");
        }
        catch (MindwireException error)
        {
            AbortRun(error.Message);
        }
    }

    private void AbortRun(string problem)
    {
        _state = _state with { Problem = problem };
        Change(EndRun);
    }

    private void EndRun()
    {
        if (_connection?.Run is not { } run)
            return;
        _connection.Run = null;
        _connection.Relax();
        try
        {
            run.Dispose();
        }
        catch (MindwireException error)
        {
            _state = _state with { Problem = _state.Problem ?? error.Message };
        }
    }

    private void RequireIdle()
    {
        if (_state.Training is not null)
            throw new MindwireException("A model is being trained. Finish or stop that first.");
        if (_connection?.Run is not null)
            throw new MindwireException("A run is being recorded. Finish or stop that first.");
    }

    /// <summary>A change that the user asked for, which takes the last problem off the pages.</summary>
    private void Request(Action change) =>
        Change(() =>
        {
            _state = _state with { Problem = null };
            change();
        });

    /// <summary>Runs a change, and then sends every page the state, also where the change failed halfway.</summary>
    private void Change(Action change)
    {
        lock (_gate)
        {
            try
            {
                change();
            }
            finally
            {
                Publish();
            }
        }
    }

    private void SwitchTo(string id)
    {
        _participant = data.Open(id);
        _connection?.Use(null, null);
    }

    private void Publish() =>
        Tell(state =>
            Inventory.AddTo(state, data, _protocols, _participant, _connection) with
            {
                Driver = _tabs.Driver?.Id,
                Source = _connection?.View,
                Using = _connection?.Using,
                Inputs = _connection?.Inputs ?? [],
                Mappings = Mappings,
                Desktop = _desktop is not null,
            }
        );
}
