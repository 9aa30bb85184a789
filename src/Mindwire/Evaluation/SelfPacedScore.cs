using Mindwire.Decoding;

namespace Mindwire.Evaluation;

/// <summary>How a live decoder fared on continuous recordings whose cues it did not see.</summary>
/// <param name="Cues">The commands that were asked for.</param>
/// <param name="Hits">The cues after which the first new command was the right one.</param>
/// <param name="Wrong">The cues after which it was another.</param>
/// <param name="HitRate">
/// The share of hits. Its chance level is what the same commands score when they are shifted in time.
/// </param>
/// <param name="Delay">The median seconds from a cue to its hit; null without any.</param>
/// <param name="FalseCommands">The commands that began during rest.</param>
/// <param name="RestMinutes">The time outside all cues.</param>
public sealed record SelfPacedScore(
    int Cues,
    int Hits,
    int Wrong,
    Score HitRate,
    double? Delay,
    int FalseCommands,
    double RestMinutes
)
{
    private const int Shifts = 40;

    /// <summary>False commands per minute of rest; null where there was no rest.</summary>
    public double? FalsePerMinute => RestMinutes > 0 ? FalseCommands / RestMinutes : null;

    internal static SelfPacedScore Of(IReadOnlyList<SelfPacedRun> runs)
    {
        (SelfPacedCue Cue, Decision? Answer)[] answers = [.. runs.SelectMany(run => run.Answers(0))];
        double[] delays = [.. answers.Where(IsHit).Select(entry => entry.Answer!.Value.Time - entry.Cue.From).Order()];
        double share = (double)delays.Length / answers.Length;
        double chance =
            Enumerable.Range(1, Shifts).Average(i => runs.Sum(run => run.Answers(i / (Shifts + 1.0)).Count(IsHit)))
            / answers.Length;
        (double low, double high) = Intervals.OfShare(share, answers.Length);
        return new SelfPacedScore(
            answers.Length,
            delays.Length,
            answers.Count(entry => entry.Answer is not null) - delays.Length,
            new Score(share, low, high, chance),
            delays.Length > 0 ? (delays[delays.Length / 2] + delays[(delays.Length - 1) / 2]) / 2 : null,
            runs.Sum(run => run.FalseCommands),
            runs.Sum(run => run.RestSeconds) / 60
        );
    }

    private static bool IsHit((SelfPacedCue Cue, Decision? Answer) entry) => entry.Answer?.Command == entry.Cue.Command;
}

/// <summary>The time in which a command answers a cue, in seconds.</summary>
internal readonly record struct SelfPacedCue(string Command, double From, double To)
{
    public bool Holds(double time) => time > From && time <= To;
}

/// <summary>One held-out stretch: its cues, which do not overlap, and the decisions at which a command began.</summary>
internal sealed record SelfPacedRun(
    double From,
    double To,
    IReadOnlyList<SelfPacedCue> Cues,
    IReadOnlyList<Decision> Onsets
)
{
    public int FalseCommands => Onsets.Count(onset => !Cues.Any(cue => cue.Holds(onset.Time)));

    public double RestSeconds =>
        To - From - Cues.Sum(cue => Math.Max(0, Math.Min(cue.To, To) - Math.Max(cue.From, From)));

    /// <summary>
    /// The first command of each cue that starts in the stretch, with the commands moved round by a share of it.
    /// </summary>
    public IEnumerable<(SelfPacedCue Cue, Decision? Answer)> Answers(double shift)
    {
        Decision[] moved = [.. Onsets.Select(onset => Moved(onset, shift)).OrderBy(onset => onset.Time)];
        foreach (SelfPacedCue cue in Cues.Where(cue => cue.From >= From && cue.From < To))
        {
            int first = Array.FindIndex(moved, onset => cue.Holds(onset.Time));
            yield return (cue, first >= 0 ? moved[first] : null);
        }
    }

    private Decision Moved(Decision onset, double shift)
    {
        double length = To - From;
        return shift == 0 ? onset : onset with { Time = From + ((onset.Time - From + (shift * length)) % length) };
    }
}
