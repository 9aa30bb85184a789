using Mindwire.Stages;

namespace Mindwire.Imagery;

/// <summary>When the imagery decoder follows drift, and how far.</summary>
internal static class DriftRules
{
    // A run's mean stands for its drift only with this many background windows, and this many changes of class.
    private const int LeastWindows = 6;
    private const int LeastTurns = 6;

    // The share of its lead that a good decoder may lose under a held command.
    private const double LostLead = 1.0 / 3;

    // How much further a poor decoder follows, for each unit by which its noise exceeds its lead.
    private const double NoiseAllowance = 1.5;

    // A window that lies more standard deviations than this beyond any command is taken for an artefact.
    private const double ArtefactDeviations = 4;

    /// <summary>Whether every run gives a way to tell its drift from a command.</summary>
    public static bool CanFollow(Examples examples)
    {
        if (examples is not { Origins: { } origins, Background: { } background })
            return false;
        return origins
            .Zip(examples.Labels)
            .GroupBy(row => row.First.Run, row => row.Second)
            .All(run => background.Runs[run.Key].Length >= LeastWindows && Turns(run) >= LeastTurns);
    }

    /// <summary>For a decoder of several people: a stranger's offset can be anything, so it has no limit.</summary>
    public static Drift ForStrangers(float[] resting, Lead lead) =>
        new(resting, Inertia: 1, Limit: float.MaxValue, Kept: 0, ReachOf(lead));

    /// <summary>
    /// For one person's decoder. If it is good enough for control, it keeps most of its lead under a held command. If
    /// its lead drowns in its noise, it has no command to lose, and may follow further.
    /// </summary>
    public static Drift ForOwner(float[] resting, Lead lead)
    {
        double limit = Math.Max(LostLead * lead.Typical, NoiseAllowance * (lead.Deviation - lead.Typical));
        return new Drift(resting, Inertia: 2, (float)limit, Kept: (float)lead.Typical, ReachOf(lead));
    }

    /// <summary>The median may lie with one command, so the other is two leads away.</summary>
    private static float ReachOf(Lead lead) => (float)((2 * lead.Typical) + (ArtefactDeviations * lead.Deviation));

    private static int Turns(IEnumerable<int> labels) =>
        labels.Zip(labels.Skip(1)).Count(pair => pair.First != pair.Second);
}
