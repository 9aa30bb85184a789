using Mindwire.Decoding;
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
            _tabs.Send(_state = change(_state) with { Run = _connection?.Run?.View });
    }

    public Tab Open()
    {
        Tab? tab = null;
        Change(() => tab = _tabs.Open(), keepsProblem: true);
        return tab!;
    }

    /// <summary>With the driving page goes its stop button, so the desktop is let go too.</summary>
    public void Close(Tab tab) =>
        Change(
            () =>
            {
                if (tab == _tabs.Driver)
                {
                    LetGo();
                    _connection?.Interrupt();
                }

                _tabs.Close(tab);
            },
            keepsProblem: true
        );

    public void Take(Tab tab, PageMessage message)
    {
        lock (_gate)
        {
            if (tab == _tabs.Driver)
                _connection?.Take(message);
            else if (message.Type == "drive")
                _connection?.Interrupt();
            if (message.Type == "drive")
                Change(() => _tabs.Driver = tab, keepsProblem: true);
        }
    }

    /// <summary>Starts with a source, or with null ends with the last one. A run in progress is saved.</summary>
    public void Attach(SignalSource? source, double speed, string? problem = null) =>
        Change(
            () =>
            {
                LetGo();
                _state = _state with { Problem = problem, Connecting = null };
                EndRun();
                _connection?.Dispose();
                _connection = source is null ? null : new Connection(source, speed, _tabs);
            },
            keepsProblem: true
        );

    public void Push(SampleBlock block, double arrived)
    {
        lock (_gate)
        {
            if (Connected.Push(block, Mappings, arrived) is { } decision)
            {
                _desktop?.Hold(
                    (block.FirstSample + (block.Frames.Length / Connected.Source.Layout.Channels.Count))
                        / Connected.Source.Layout.SampleRate,
                    [.. decision.Actions.Where(action => action != "turn")]
                );
            }

            if (Connected.Run is not { } run)
                return;
            try
            {
                run.Write(block);
                if (arrived > run.Due + AbandonedMilliseconds)
                    Fail("The page stopped showing cues, so the run was ended. What was recorded is saved.", EndRun);
            }
            catch (MindwireException error)
            {
                Fail(error.Message, EndRun);
            }
        }
    }

    public void AddParticipant(string id, bool consent, IReadOnlyDictionary<string, string> answers) =>
        Change(() =>
        {
            RequireIdle();
            data.Add(
                consent
                    ? new Person(id, DateTimeOffset.Now, answers)
                    : throw new MindwireException(
                        "Nothing is stored without the participant's consent. Tick the box if they give it."
                    )
            );
            Choose(id);
        });

    public void Choose(string id) =>
        Change(() =>
        {
            RequireIdle();
            _participant = data.Open(id);
            _connection?.Use(null, null);
        });

    /// <summary>A run in progress is ended and deleted with the rest.</summary>
    public void Withdraw(string id) =>
        Change(() =>
        {
            if (id == _participant?.Id)
            {
                LetGo();
                EndRun();
                _connection?.Use(null, null);
                _participant = null;
            }

            data.Withdraw(id);
        });

    public void StartRun(string id, string name, string description) =>
        Change(() =>
        {
            RequireIdle();
            (Protocol protocol, Step[] steps) = _protocols.Read(id);
            SignalSource source = Connected.Source;
            var saved = new SavedRun(
                Participant.NewRun(),
                string.IsNullOrWhiteSpace(name) ? protocol.Name : name,
                description,
                protocol.Kind,
                id,
                source.IsSimulated
            );
            LetGo();
            Connected.Run = new ProtocolRun(Participant, saved, steps, source);
        });

    public void FinishRun() => Change(EndRun);

    public void DeleteRun(string file) =>
        Change(() =>
        {
            RequireIdle();
            Participant.DeleteRun(file);
        });

    public void Use(Kind? kind) =>
        Change(() =>
        {
            Model? model =
                kind is not { } wanted ? null
                : File.Exists(Participant.Model(wanted)) ? Model.Load(Participant.Model(wanted))
                : throw new MindwireException($"{Participant.Id} has no such model yet. Record a run and train first.");
            if (model?.IsSimulated == true && !Connected.Source.IsSimulated)
            {
                throw new MindwireException(
                    "This model learned from the simulated subject, so it means nothing for a person. Record and train with the headset."
                );
            }

            Connected.Use(kind, model);
        });

    public void Map(IReadOnlyList<Mapping> mappings) =>
        Change(() =>
        {
            Commands.Check(mappings);
            data.Save(new Settings(mappings));
        });

    public void SetDesktop(bool on) =>
        Change(() =>
        {
            LetGo();
            if (!on)
                return;
            if (Connected.Run is not null || _tabs.Driver is null)
            {
                throw new MindwireException(
                    "The desktop can be controlled only from an open page, and not during a run. Finish the run first."
                );
            }

            DesktopControl desktop = _desktop = DesktopControl.Open();
            desktop.Stopped.Register(() =>
                Task.Run(() => Change(() => _desktop = _desktop == desktop ? Released(desktop) : _desktop))
            );
        });

    /// <exception cref="MindwireException">There is no such prior, or it is damaged.</exception>
    public Model Prior(string name) => Model.Load(data.Prior(name));

    public string? ReportOf(Kind kind) => _participant?.Report(kind) is { } path && File.Exists(path) ? path : null;

    /// <summary>Shows what changed on the disk.</summary>
    public void Refresh() => Change(() => { }, keepsProblem: true);

    private static DesktopControl? Released(DesktopControl? desktop)
    {
        desktop?.Dispose();
        return null;
    }

    private void LetGo()
    {
        _desktop = Released(_desktop);
        _connection?.Relax();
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
        if (_connection?.Run is not null || _state.Training is not null)
        {
            throw new MindwireException(
                $"A {(_state.Training is null ? "run is being recorded" : "model is being trained")}. Finish or stop that first."
            );
        }
    }

    private void Fail(string problem, Action cleanUp)
    {
        _state = _state with { Problem = problem };
        Change(cleanUp, keepsProblem: true);
    }

    /// <summary>Runs a change, and then sends every page the state, also where the change failed halfway.</summary>
    private void Change(Action change, bool keepsProblem = false)
    {
        lock (_gate)
        {
            try
            {
                _state = keepsProblem ? _state : _state with { Problem = null };
                change();
            }
            finally
            {
                Tell(state =>
                    Inventory.AddTo(state, data, _protocols, _participant, _connection?.Run?.File) with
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
        }
    }
}
