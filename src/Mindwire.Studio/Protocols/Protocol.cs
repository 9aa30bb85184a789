using Mindwire.Signals;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio.Protocols;

/// <summary>One thing that the page shows, and for how many seconds.</summary>
internal sealed record Step(string Cue, double Seconds)
{
    /// <summary>The least time from one flash to the next; null if nothing flashes.</summary>
    public static double? ShortestFlash(IEnumerable<Step> steps) =>
        steps
            .Where(step => SpellerMarkers.AsFlash(new Marker(0, step.Cue)) is not null)
            .Min(step => (double?)step.Seconds);
}

/// <summary>
/// One line of a protocol: a <paramref name="Cue"/>; or the cues of <paramref name="Shuffle"/>, <paramref name="Each"/>
/// times in random order; or a text to <paramref name="Spell"/>. <paramref name="Rest"/> follows each cue or letter.
/// </summary>
internal sealed record ProtocolLine(
    double Seconds,
    string? Cue = null,
    string[]? Shuffle = null,
    int Each = 1,
    string? Spell = null,
    int Repetitions = 10,
    double Rest = 0
);

/// <summary>A protocol as its file states it.</summary>
internal sealed record Protocol(string Name, Kind Kind, ProtocolLine[] Steps, string Description = "")
{
    /// <summary>The speller's matrix stays dark. It is no marker.</summary>
    public const string PauseCue = "pause";

    private const string RestCue = "rest";
    private const int MostSteps = 20_000;

    public static string[][] Matrix { get; } = SpellerMarkers.ReadMatrix(SpellerMarkers.StandardMatrix)!;

    /// <summary>The length of the windows that training cuts from imagery or faces. A shorter cue gives none.</summary>
    public static double WindowSeconds(Kind kind) => kind == Kind.Faces ? 0.5 : 2;

    /// <summary>The steps of one run.</summary>
    /// <exception cref="MindwireException">A line makes no sense.</exception>
    public Step[] Unroll(Random random)
    {
        Step[] steps =
        [
            .. Steps
                .SelectMany((line, index) => Unroll(Check(line, index + 1), random))
                .Where(step => step.Seconds > 0)
                .Take(MostSteps + 1),
        ];
        return steps.Length is > 0 and <= MostSteps
            ? steps
            : throw new MindwireException($"It must have from 1 to {MostSteps} steps.");
    }

    private static IEnumerable<Step> Unroll(ProtocolLine line, Random random)
    {
        if (line.Spell is { } text)
        {
            return text.SelectMany(letter =>
                Flashes(line, random)
                    .Prepend(new Step(SpellerMarkers.OfStart(0, $"{letter}").Label, Math.Max(1, line.Rest)))
                    .Append(new Step(PauseCue, 1))
            );
        }

        string[] cues = [.. Enumerable.Repeat(CuesOf(line), line.Each).SelectMany(round => round)];
        random.Shuffle(cues);
        return cues.SelectMany(cue => new[] { new Step(cue, line.Seconds), new Step(RestCue, line.Rest) });
    }

    private static IEnumerable<Step> Flashes(ProtocolLine line, Random random)
    {
        Flash[] round =
        [
            .. Matrix.Select((_, row) => new Flash(0, true, row)),
            .. Matrix[0].Select((_, column) => new Flash(0, false, column)),
        ];
        for (int repetition = 0; repetition < line.Repetitions; repetition++)
        {
            // A second flash straight after the first evokes next to nothing.
            Flash last = round[^1];
            do random.Shuffle(round);
            while (round[0] == last);
            foreach (Flash flash in round)
                yield return new Step(SpellerMarkers.OfFlash(flash, null).First().Label, line.Seconds);
        }
    }

    private static string[] CuesOf(ProtocolLine line) => line.Shuffle ?? [line.Cue!];

    private static bool IsCue(string? cue) => !string.IsNullOrWhiteSpace(cue) && cue.Length <= 40;

    private static bool IsInMatrix(char letter) => Matrix.Any(row => row.Contains($"{letter}"));

    private ProtocolLine Check(ProtocolLine? line, int number) =>
        ProblemOf(line) is { } problem ? throw new MindwireException($"Its step {number} {problem}.") : line!;

    private string? ProblemOf(ProtocolLine? line)
    {
        object?[] kinds = [line?.Cue, line?.Shuffle, line?.Spell];
        if (line is null or { Shuffle: [] } || kinds.Count(kind => kind is not null) != 1)
            return "must have one of cue, shuffle and spell";
        if (line is not { Seconds: >= 0.05 and <= 3600, Rest: >= 0 and <= 3600 })
            return "needs seconds from 0.05 to 3600, and a rest of at most 3600";
        if (line is not { Each: >= 1 and <= 1000, Repetitions: >= 1 and <= 100 })
            return "needs each from 1 to 1000, and repetitions from 1 to 100";
        if ((line.Spell is not null) != (Kind == Kind.Speller))
            return "must spell if the protocol's kind is speller, and only then";
        if (line.Spell is { } text)
            return text.All(IsInMatrix) ? null : $"can spell only {SpellerMarkers.StandardMatrix}";
        if (!CuesOf(line).All(IsCue))
            return "needs cues of 1 to 40 letters";
        double least = WindowSeconds(Kind);
        return (line.Seconds < least && line.Cue != PauseCue) || (line.Rest > 0 && line.Rest < least)
            ? $"is too short to train on: each cue and each rest must last at least {Words.Number(least)} s"
            : null;
    }
}
