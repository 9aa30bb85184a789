using Mindwire.Studio.Live;
using Mindwire.Studio.Protocols;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio;

/// <summary>Lists what the data folder holds, for the pages. A damaged file is reported, and hides nothing else.</summary>
internal static class Inventory
{
    /// <param name="state">What to add the lists to.</param>
    /// <param name="data">The data folder.</param>
    /// <param name="protocols">Its protocols.</param>
    /// <param name="participant">Whose recordings and models to list.</param>
    /// <param name="running">The run that is still being written, and so not listed.</param>
    public static StateMessage AddTo(
        StateMessage state,
        DataFolder data,
        ProtocolFolder protocols,
        ParticipantFolder? participant,
        string? running
    )
    {
        List<string> protocolProblems = [],
            problems = [];
        return state with
        {
            Participants = data.Participants,
            Participant = participant?.Id,
            Priors = data.Priors,
            Protocols =
            [
                .. protocols.Ids.SelectMany(id => Try<ProtocolView>(() => [View(protocols, id)], protocolProblems)),
            ],
            ProtocolProblems = protocolProblems,
            Recordings = [.. Try(() => participant?.Runs, problems).Where(run => run.File != running)],
            Models = Try(() => participant?.Models, problems),
            Problem = state.Problem ?? problems.FirstOrDefault(),
        };
    }

    private static ProtocolView View(ProtocolFolder protocols, string id)
    {
        (Protocol protocol, Step[] steps) = protocols.Read(id);
        return new ProtocolView(
            id,
            protocol.Name,
            protocol.Description,
            protocol.Kind,
            Math.Round(steps.Sum(step => step.Seconds))
        );
    }

    private static T[] Try<T>(Func<T[]?> read, List<string> problems)
    {
        try
        {
            return read() ?? [];
        }
        catch (MindwireException error)
        {
            problems.Add(error.Message);
            return [];
        }
    }
}
