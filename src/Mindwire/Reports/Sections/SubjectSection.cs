using Mindwire.Evaluation;
using Mindwire.Reports.Drawing;

namespace Mindwire.Reports.Sections;

/// <summary>Each subject's scores, where there are several subjects.</summary>
internal static class SubjectSection
{
    private const int MostNamed = 24;
    private const int SideBySide = 3;

    public static void Write(Page page, EvaluationResult evaluation)
    {
        IReadOnlyList<PipelineResult> results = evaluation.Results;
        IReadOnlyList<SubjectResult> subjects = results[0].Subjects;
        if (subjects.Count < 2)
            return;
        page.Section("Results by subject");
        IEnumerable<string> counts = results.Select(AboveChance);
        page.Add(
            $"<p>People differ, and a mean hides that. Subjects whose accuracy is clearly above chance: "
                + $"{Words.List(counts)}.</p>"
        );
        if (subjects.Count <= MostNamed)
        {
            page.Figure(
                Markup.Each(results.Chunk(SideBySide), Named),
                "Accuracy of each subject",
                IntervalPlot.HowToRead
            );
        }
        else
        {
            page.Figure(
                Ranked(results),
                "Accuracy over the subjects",
                "Each line runs from that pipeline's best subject to its worst. "
                    + "The grey dashed line is the mean chance level."
            );
        }

        foreach (PipelineResult[] group in results.Chunk(SideBySide))
        {
            page.Table(
                "Scores of each subject",
                "Chance is the share of the subject's largest class. "
                    + "A star marks a score whose 95 % interval lies above chance, which for AUC is 0.5.",
                [
                    "Subject",
                    "Trials",
                    "Chance",
                    .. group.SelectMany(result => new[] { $"{result.Pipeline} accuracy", "AUC" }),
                ],
                Markup.Each(subjects, (subject, s) => Row(subject, group.Select(result => result.Subjects[s])))
            );
        }
    }

    private static string AboveChance(PipelineResult result)
    {
        int count = result.Subjects.Count(subject => subject.Accuracy.BeatsChance);
        return $"{Words.Number(count)} of {Words.Number(result.Subjects.Count)} with {result.Pipeline}";
    }

    private static Markup Row(SubjectResult subject, IEnumerable<SubjectResult> byPipeline) =>
        Page.Row(
            subject.Name,
            $"<td>{subject.TrialCount}</td>{Page.Cell(subject.Accuracy.Chance)}{Markup.Each(byPipeline, Cells)}"
        );

    private static Markup Cells(SubjectResult subject) =>
        $"{Starred(subject.Accuracy)}{(subject.Auc is { } auc ? Starred(auc) : Page.Cell(null))}";

    private static Markup Starred(Score score) => $"<td>{(score.BeatsChance ? "* " : "")}{score.Value:0.000}</td>";

    private static Markup Named(PipelineResult[] results) =>
        IntervalPlot.Draw(
            [.. results[0].Subjects.Select(subject => subject.Name)],
            [.. results.Select(result => (result.Pipeline, result.Subjects.Select(subject => subject.Accuracy)))]
        );

    private static Markup Ranked(IReadOnlyList<PipelineResult> results)
    {
        int count = results[0].Subjects.Count;
        double chance = results[0].Accuracy.Chance;
        var chart = new LineChart(
            "",
            new Axis("Subjects, best first", 1, count) { IsWhole = true },
            new Axis("Accuracy", 0, 1)
        )
        {
            Width = Svg.FullWidth,
            Height = 320,
            Reference = [(1, chance), (count, chance)],
        };
        Markup lines = chart.Draw(
            "The subjects' accuracies in falling order. The next table has the values.",
            results.Select(result =>
                result
                    .Subjects.Select(subject => subject.Accuracy.Value)
                    .OrderDescending()
                    .Select((value, i) => (i + 1.0, value))
                    .ToArray()
            )
        );
        return $"{lines}{Svg.Legend(results.Select(result => result.Pipeline))}";
    }
}
