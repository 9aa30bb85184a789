using System.Numerics;
using Mindwire.Evaluation;
using Mindwire.Reports.Drawing;
using Mindwire.Signals;
using Mindwire.Stages;

namespace Mindwire.Reports.Sections;

/// <summary>The patterns of spatial filters on a head, for a few subjects.</summary>
internal static class PatternSection
{
    private const int MostSubjects = 3;
    private const int MostPatterns = 12;
    private const int FewestElectrodes = 4;

    public static void Write(Page page, EvaluationResult evaluation)
    {
        PipelineResult? result = evaluation.Results.FirstOrDefault(one => one.Subjects.Any(HasPatterns));
        if (result is null)
            return;

        SubjectResult[] shown =
        [
            .. result
                .Subjects.Where(HasPatterns)
                .OrderByDescending(subject => subject.Accuracy.Value)
                .Take(MostSubjects),
        ];
        string which = shown.Length < result.Subjects.Count ? ", for the most accurate subjects" : "";
        page.Section("Spatial patterns");
        page.Figure(
            $"{Markup.Each(shown, subject => Heads(subject, evaluation.Classes))}<p>{HeadMap.ColourBar()}</p>",
            $"CSP patterns of {result.Pipeline}{which}",
            "The head is seen from above, nose up, and dots are electrodes. A map shows how one source spreads over "
                + "the scalp, and is named for the class in which that source is strongest. Sign and size are "
                + "arbitrary, so each peak is set to +1; colour away from the dots is interpolated. Imagined hand "
                + "movement should peak near C3 or C4; a peak at the rim suggests eyes or muscles. "
                + "The patterns come from the training data of the first fold."
        );
    }

    private static bool HasPatterns(SubjectResult subject) => Patterns(subject) is not null;

    /// <summary>The first fold's patterns, if most of their channels have a known place.</summary>
    private static SpatialPatterns? Patterns(SubjectResult subject) =>
        subject
            .Fits.Take(1)
            .SelectMany(fit => fit.Context.Notes.OfType<SpatialPatterns>())
            .LastOrDefault(note =>
                note.Channels.Count(name => Electrodes.Find(name) is not null)
                >= Math.Max(FewestElectrodes, note.Channels.Count / 2)
            );

    private static Markup Heads(SubjectResult subject, IReadOnlyList<string> classes)
    {
        SpatialPatterns note = Patterns(subject)!;
        var shown = note
            .Patterns.GroupBy(pattern => pattern.Label)
            .OrderBy(group => group.Key)
            .SelectMany(group => group.Take(Math.Max(1, MostPatterns / classes.Count)));
        Markup heads = Markup.Each(shown, pattern =>
            HeadMap.Draw(classes[pattern.Label], [.. Placed(pattern.Weights)])
        );
        return $"<p>{subject.Name}, accuracy {subject.Accuracy.Value:0.000}</p>{heads}";

        IEnumerable<(string, Vector3, float)> Placed(IEnumerable<float> weights)
        {
            foreach ((string name, float weight) in note.Channels.Zip(weights))
            {
                if (Electrodes.Find(name) is { } place)
                    yield return (ChannelNames.Plain(name), place, weight);
            }
        }
    }
}
