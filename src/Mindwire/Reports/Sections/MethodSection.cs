using Mindwire.Dsp;
using Mindwire.Evaluation;
using Mindwire.Reports.Drawing;
using Mindwire.Signals;
using Mindwire.Trials;

namespace Mindwire.Reports.Sections;

/// <summary>The data, and how it was prepared and held out.</summary>
internal static class MethodSection
{
    public static void Write(Page page, EvaluationResult evaluation, ReportOptions options)
    {
        page.Section("Data and method");
        page.Add(
            $"""
            <dl>{Markup.Each(Facts(evaluation, options), fact => $"<dt>{fact.Name}</dt><dd>{fact.Text}</dd>")}</dl>
            <p>A <i>pipeline</i> is a chain of steps that ends in a classifier. Each learned from a part of the trials and was scored
            on the rest; one such division is a <i>fold</i>. All pipelines had the same folds. Every step that learns saw the
            training part only, and the windows of a trial stayed together.</p>
            """
        );
    }

    private static IEnumerable<(string Name, string Text)> Facts(EvaluationResult evaluation, ReportOptions options)
    {
        (Recipe recipe, PipelineResult first) = (evaluation.Recipe, evaluation.Results[0]);
        int[] trials = HeldOut.Join([.. first.Subjects.SelectMany(subject => subject.Folds)]).TrialsByClass();
        string names = Words.List(
            recipe.Layout.Channels.Select(channel => ChannelNames.Plain(channel.Name)),
            recipe.TakesRows ? 12 : 64
        );
        yield return (
            "Subjects",
            $"{Words.Count(first.Subjects.Count, evaluation.IsSimulated ? "simulated subject" : "subject")}: {Words.List(first.Subjects.Select(subject => subject.Name), 12)}"
        );
        if (options.Subjects.Count > 0)
        {
            yield return (
                "Recordings",
                Words.List(
                    options.Subjects.SelectMany(subject => subject.Runs).Select(run => Path.GetFileName(run.Name)),
                    6
                )
            );
        }

        yield return (
            "Scored",
            $"{Words.Count(trials.Sum(), "trial")}: {Words.List(evaluation.Classes.Zip(trials, (name, count) => $"{name} ({Words.Number(count)})"))}"
        );
        if (recipe.TakesRows)
        {
            yield return ("Features", $"{Words.Number(recipe.Layout.Channels.Count)} in each row: {names}");
        }
        else
        {
            yield return (
                "Channels",
                $"{Words.Number(recipe.Layout.Channels.Count)} at {Words.Number(recipe.Layout.SampleRate)} Hz: {names}"
            );
            yield return ("Filters", Words.List(Filters(recipe.Preprocessing)));
            string slide = recipe.Slide is { } step
                ? $", in pieces of {Words.Number(step.Length)} s every {Words.Number(step.Step)} s"
                : "";
            yield return (
                "Window",
                (recipe.Window is { } window ? $"{window} from each marker" : "whole trials") + slide
            );
        }

        if (evaluation.NirsRecipe is { } nirs)
        {
            yield return (
                "NIRS",
                $"{Words.Count(nirs.Layout.Channels.Count, "channel")} at {Words.Number(nirs.Layout.SampleRate)} Hz, {nirs.Window} from each marker; "
                    + $"filters: {Words.List(Filters(nirs.Preprocessing))}. The channels, filters and window above are those of the EEG."
            );
        }

        yield return (
            "Held out",
            $"{Words.List(first.Subjects.Select(subject => Describe(subject.Split)).Distinct())}; {Words.Count(first.Fits.Count, "fold")} in all"
        );
        if (
            evaluation.Results.Select(result => result.Picked).FirstOrDefault(picked => picked is not null) is
            { } picked
        )
        {
            yield return ("auto picked", picked);
        }

        if (options.Evaluation?.Prior is { } prior)
        {
            yield return (
                "Prior",
                $"a model of {Words.Count(prior.TrialCount, prior.IsSimulated ? "simulated trial" : "trial")}"
            );
        }

        if (options.Evaluation is { } given)
            yield return ("Seed", Words.Number(given.Seed));
    }

    private static IEnumerable<string> Filters(Preprocessing filters)
    {
        if (filters.Reference.Count > 0 || filters.AverageReference)
        {
            yield return filters.Reference.Count > 0
                ? $"referenced to {Words.List(filters.Reference)}"
                : "average reference";
        }

        if (filters.Notch is { } notch)
            yield return $"notch at {Words.Number(notch)} Hz";
        if (filters.Band is { } band)
            yield return $"band {band} (causal Butterworth filter of order 4)";
        if (filters.SampleRate is { } rate)
            yield return $"resampled to {Words.Number(rate)} Hz";
    }

    private static string Describe(Split split) =>
        split switch
        {
            Split.Files => "whole files",
            Split.Subjects => "whole subjects",
            Split.TestSet => "a separate test set",
            _ => "whole trials, in shuffled and stratified folds",
        };
}
