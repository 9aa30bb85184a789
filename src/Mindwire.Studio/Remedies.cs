using System.Globalization;
using System.Text.RegularExpressions;

namespace Mindwire.Studio;

/// <summary>Replaces the library's advice on command-line options with the studio's own.</summary>
internal static partial class Remedies
{
    // The first whose words stand in a message replaces its advice. Without any, the advice is left out.
    private static readonly (string[] Words, string Remedy)[] Own =
    [
        (["--profile"], "Connect without a profile, and make it under Train."),
        (["--cortex-"], "Correct the Cortex settings that the studio was started with, and start it again."),
        ([" prior "], "Train on your own runs only, or start from another prior."),
        (["--classes"], "Record a whole run with at least two different cues."),
        (
            ["--rate", "--label", "--variable", "--axes", "--encoding"],
            "Turn the file into EDF with mindwire convert, and replay that."
        ),
        (["--channels"], "Record and train with a source that has EEG channels."),
    ];

    public static string ForPage(string message)
    {
        message = TooFewTrials().Replace(message, ScarceClasses);
        if (!Option().IsMatch(message))
            return message;
        string remedy = Array.Find(Own, own => own.Words.Any(message.Contains)).Remedy ?? "";
        IEnumerable<string> sentences = SentenceEnd()
            .Split(message)
            .Select(sentence => OptionAsAlternative().Replace(sentence, "."))
            .Select(sentence => Option().IsMatch(sentence) ? remedy : sentence);
        return string.Join(' ', sentences.Where(sentence => sentence.Length > 0).Distinct());
    }

    /// <summary>Of a tally such as "left (11), up (1)", the classes that are below the least number.</summary>
    private static string ScarceClasses(Match tally)
    {
        int least = int.Parse(tally.Groups["least"].Value, CultureInfo.InvariantCulture);
        return string.Join(", ", tally.Value.Split(", ").Where(entry => !HasEnough(entry)));

        bool HasEnough(string entry) =>
            int.TryParse(entry.Split(' ')[^1].Trim('(', ')'), CultureInfo.InvariantCulture, out int count)
            && count >= least;
    }

    [GeneratedRegex(@"(?<=too few trials: ).+?(?=\. Each class needs at least (?<least>[0-9]{1,9}))")]
    private static partial Regex TooFewTrials();

    [GeneratedRegex(@"(?<=^|\s)--[a-z]")]
    private static partial Regex Option();

    [GeneratedRegex(@", or [^,]* --[a-z].*")]
    private static partial Regex OptionAsAlternative();

    [GeneratedRegex(@"(?<=\.) ")]
    private static partial Regex SentenceEnd();
}
