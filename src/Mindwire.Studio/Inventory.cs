using Mindwire.Studio.Live;
using Mindwire.Studio.Protocols;
using Mindwire.Studio.Storage;
using Mindwire.Studio.Training;

namespace Mindwire.Studio;

/// <summary>
/// Lists what the data folder holds, for the pages. A damaged file is reported, and hides nothing else.
/// </summary>
internal static class Inventory
{
    /// <param name="state">What to add the lists to.</param>
    /// <param name="data">The data folder.</param>
    /// <param name="protocols">Its protocols.</param>
    /// <param name="participant">Whose recordings and models to list.</param>
    /// <param name="connection">What the models must fit. Its run is still being written, and so not listed.</param>
    public static StateMessage AddTo(
        StateMessage state,
        DataFolder data,
        ProtocolFolder protocols,
        ParticipantFolder? participant,
        Connection? connection
    )
    {
        List<string> protocolProblems = [];
        List<string> problems = [];
        state = state with
        {
            Participants = Try(() => data.Participants, problems) ?? [],
            Participant = participant?.Id,
            Priors = Try(() => data.Priors, problems) ?? [],
            Protocols = TryEach(() => protocols.Ids, id => View(protocols, id), protocolProblems),
            ProtocolProblems = protocolProblems,
            Recordings = participant is null
                ? []
                : TryEach(
                    () => participant.RunFiles.Where(file => file != connection?.Run?.File),
                    participant.Run,
                    problems
                ),
            Models = participant is null ? [] : TryEach(() => participant.TrainedKinds, participant.Summary, problems),
            FileProblem = problems.FirstOrDefault(),
        };
        return state with
        {
            Outdated = KindsOf(model => Material.HasChanged(model, state.Recordings)),
            Unfit = KindsOf(model => connection is not null && !ModelFit.Fits(model, connection.Source)),
        };

        Kind[] KindsOf(Func<TrainedModel, bool> holds) => [.. state.Models.Where(holds).Select(model => model.Kind)];
    }

    private static ProtocolView View(ProtocolFolder protocols, string id)
    {
        (Protocol protocol, Step[] steps) = protocols.Read(id);
        return new ProtocolView(
            id,
            protocol.Name,
            protocol.Description,
            protocol.Kind,
            Math.Round(steps.Sum(step => step.Seconds)),
            Step.ShortestFlash(steps)
        );
    }

    private static T[] TryEach<TName, T>(Func<IEnumerable<TName>> list, Func<TName, T> read, List<string> problems)
        where T : class => [.. (Try(list, problems) ?? []).Select(name => Try(() => read(name), problems)).OfType<T>()];

    private static T? Try<T>(Func<T> read, List<string> problems)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is MindwireException or IOException or UnauthorizedAccessException)
        {
            problems.Add(error.Message);
            return null;
        }
    }
}
