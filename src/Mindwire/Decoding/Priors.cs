using Mindwire.Imagery;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Stages;
using Mindwire.Trials;

namespace Mindwire.Decoding;

/// <summary>Fits a model of other people to a user's own options and recordings.</summary>
internal static class Priors
{
    /// <summary>The options with the prior's channels, and with its markers, window and filters wherever they name none.</summary>
    /// <exception cref="MindwireException">The model cannot be a prior, or no pipeline could use it.</exception>
    public static TrialOptions Complete(
        TrialOptions trials,
        Subject first,
        IReadOnlyList<Pipeline> pipelines,
        Model prior,
        CancellationToken cancellation
    )
    {
        DecoderOf(prior);
        if (!pipelines.Contains(Pipeline.Auto))
        {
            throw new MindwireException(
                "Only the pipeline auto can start from a prior. Leave out --pipeline, or add --pipeline auto."
            );
        }

        using var open = new OpenSubject(first, cancellation);
        IReadOnlyList<Channel> own = open.Readers[0].Info.Layout.Channels;
        const string Remedy = "The prior needs them all. Train it on the channels that you have, with --channels.";
        int[] needed = ChannelNames.Find(own, prior.Channels, first.Runs[0].Name, Remedy);
        if (
            trials.Channels.Count > 0
            && !ChannelNames
                .Find(own, trials.Channels, first.Runs[0].Name, "Choose from those.")
                .ToHashSet()
                .SetEquals(needed)
        )
        {
            throw new MindwireException(
                $"The prior has the channels {Words.List(prior.Channels)}. Leave out --channels, or train the prior with the same ones."
            );
        }

        Recipe recipe = prior.Recipe;
        bool hasWindows = trials.Window is not null || trials.Slide is not null;
        return trials with
        {
            Channels = [.. needed.Select(index => own[index].Name)],
            Classes =
                trials.Classes.Count > 0 || recipe.Classes.MissingFrom(open.Markers).Any()
                    ? trials.Classes
                    : recipe.Classes.Markers,
            Window = hasWindows ? trials.Window : recipe.Window,
            Slide = hasWindows ? trials.Slide : recipe.Slide,
            Preprocessing = trials.Preprocessing with { Band = trials.Preprocessing.Band ?? recipe.Preprocessing.Band },
        };
    }

    /// <summary>Whether the recordings hold too few trials to learn anything from: under two of some class.</summary>
    public static bool StandsAlone(
        Model prior,
        IReadOnlyList<Subject> subjects,
        TrialOptions trials,
        CancellationToken cancellation
    )
    {
        DecoderOf(prior);
        if (subjects.Count != 1)
            return subjects.Count == 0;
        using var open = new OpenSubject(subjects[0], cancellation);
        Marker[] cues = [.. open.Markers.Where(marker => ClassMap.CanBeAClass(marker.Label))];
        var classes = new ClassMap(trials.Classes.Count > 0 ? trials.Classes : prior.Recipe.Classes.Markers);
        return cues.Length == 0
            || (
                trials.Slide is null
                && cues.Count(cue => classes.LabelOf(cue) >= 0) is > 0 and var count
                && count < 2 * classes.Names.Count
            );
    }

    /// <summary>The stages for imagery, with the prior if there is one.</summary>
    /// <exception cref="MindwireException">Its bands or classes are others.</exception>
    public static Stage[] AddTo(FilterBank bank, ImageryDecoder decoder, Recipe recipe, Model? prior)
    {
        if (prior is null)
            return [bank, decoder];
        (FilterBank priorBank, FittedImagery fitted) = DecoderOf(prior);
        if (priorBank.Bands.Length != bank.Bands.Length)
        {
            throw new MindwireException(
                $"The prior was trained on {priorBank.Bands[0]}, which {bank.Bands[0]} is too unlike. Leave out --band, or train the prior with the same one."
            );
        }

        // A class is the prior's if it has the same name or, failing that, the same marker.
        int LabelOf(string name) =>
            prior.Classes.ToList().FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
                is >= 0
                    and var same
                ? same
                : prior.Recipe.Classes.LabelOf(
                    new Marker(0, recipe.Classes.Markers.First(marker => marker.Name == name).Marker)
                );
        int[] labels = [.. recipe.Classes.Names.Select(LabelOf)];
        return labels.Where(label => label >= 0).Distinct().Count() >= 2
            ? [bank, decoder with { Prior = (fitted, labels) }]
            : throw new MindwireException(
                $"The prior knows {Words.List(prior.Classes)}, but the classes here are {Words.List(recipe.Classes.Names)}. Give at least two the prior's names with --classes."
            );
    }

    /// <summary>A warning where the prior was trained on some of the very recordings; otherwise none.</summary>
    public static IEnumerable<string> Overlap(Model? prior, TrialSet set, string owner) =>
        prior?.Recordings.Intersect(set.Recordings).Any() == true
            ?
            [
                $"The prior was trained on recordings of {owner}, so scores with it are not held out, and too high. Train it on other people only.",
            ]
            : [];

    private static (FilterBank Bank, FittedImagery Decoder) DecoderOf(Model prior) =>
        prior.Chain.Steps is [{ Stage: FilterBank bank }, { Transform: FittedImagery decoder }]
            ? (bank, decoder)
            : throw new MindwireException(
                $"A prior must be an imagery model of the pipeline auto, but this one is {prior.Picked ?? prior.Pipeline}. "
                    + "Make one with mindwire train, a folder for each person, and no --pipeline."
            );
}
