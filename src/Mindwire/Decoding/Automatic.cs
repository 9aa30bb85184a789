using Mindwire.Imagery;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Stages;
using Mindwire.Trials;

namespace Mindwire.Decoding;

/// <summary>What <c>auto</c> means for a kind of data. It goes by the options, the channels and the names of the classes.</summary>
internal static class Automatic
{
    /// <summary>The band of evoked responses, for flashes whose band is not given.</summary>
    public static readonly FrequencyBand Evoked = new(0.5, 20);

    private const double LeastImagerySeconds = 1;
    private const double MostEvokedSeconds = 1.25;

    private static readonly string[] FaceWords = ["blink", "wink", "smile", "frown", "clench", "brow"];

    private enum Task
    {
        Table,
        Nirs,
        Imagery,
        Evoked,
        Expressions,
    }

    /// <summary>The options with what they leave open taken from the prior or, where only <c>auto</c> runs, from the kind of data.</summary>
    public static TrialOptions Complete(
        TrialOptions trials,
        Subject first,
        IReadOnlyList<Pipeline> pipelines,
        Model? prior,
        CancellationToken cancellation
    )
    {
        if (prior is not null)
            return Priors.Complete(trials, first, pipelines, prior, cancellation);
        if (trials.Preprocessing.Band is not null || pipelines.Any(pipeline => pipeline != Pipeline.Auto))
            return trials;
        using var open = new OpenSubject(first, cancellation);
        Recipe recipe = Recipe.Settle(trials, open);
        RecordingInfo info = open.Readers[0].Info;

        // Trials that come cut out are too short for a filter to settle.
        return
            TaskOf(recipe) == Task.Evoked
            && 2 * info.Segments.Count < info.Markers.Count
            && recipe.Layout.SampleRate > 2 * Evoked.High
            ? trials with
            {
                Preprocessing = trials.Preprocessing with { Band = Evoked },
            }
            : trials;
    }

    /// <summary>Lays a pipeline out for a recipe.</summary>
    public static Plan PlanFor(Pipeline pipeline, Recipe recipe, Model? prior) =>
        new(pipeline == Pipeline.Auto ? Pipeline.Named("auto", StagesFor(recipe, prior)) : pipeline, recipe.Input);

    private static Stage[] StagesFor(Recipe recipe, Model? prior) =>
        (prior is null ? TaskOf(recipe) : Task.Imagery) switch
        {
            Task.Imagery => Priors.AddTo(
                BankFor(recipe),
                new ImageryDecoder { Classes = recipe.Classes.Names },
                recipe,
                prior
            ),
            Task.Table => [new Choice(ShapeKind.Features, "a table of features", ForTable)],
            Task.Nirs => [new Choice(ShapeKind.Signal, "NIRS", _ => ["haemoglobin+mean-slope+scale+lda"])],
            Task.Evoked =>
            [
                new Choice(ShapeKind.Signal, "evoked responses", _ =>
                    ["xdawn+tangent+logistic", "xdawn+samples+lda", "csp+lda"]
                ),
            ],
            _ =>
            [
                new Choice(ShapeKind.Signal, "expressions or other short trials", _ =>
                    ["tangent+lda", "xdawn+tangent+logistic"]
                ),
            ],
        };

    private static Task TaskOf(Recipe recipe)
    {
        double seconds = recipe.Shape.Samples / recipe.Layout.SampleRate;
        FrequencyBand? band = recipe.Preprocessing.Band;
        if (recipe.TakesRows)
            return Task.Table;
        if (recipe.Layout.Channels.All(channel => channel.Optics is not null))
            return Task.Nirs;
        if (
            recipe.Classes.Names.Any(name =>
                FaceWords.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase))
            )
        )
        {
            return Task.Expressions;
        }

        bool hasRhythms =
            Math.Min(band?.High ?? double.MaxValue, recipe.Layout.SampleRate / 2) > FilterBank.Motor.Low + 3;
        if (
            recipe.Classes.Names.Count == 2
            && recipe.Slide is null
            && !(band?.Low >= 4)
            && (seconds <= MostEvokedSeconds || !hasRhythms)
        )
        {
            return Task.Evoked;
        }

        return seconds >= LeastImagerySeconds && hasRhythms ? Task.Imagery : Task.Expressions;
    }

    private static FilterBank BankFor(Recipe recipe) =>
        recipe.Preprocessing.Band is { } band
            ? new FilterBank
            {
                Low = band.Low,
                High = band.High,
                Filtered = true,
            }
            : new FilterBank { High = Math.Min(FilterBank.Motor.High, recipe.Layout.SampleRate / 2) };

    /// <summary>Features that are never negative are taken for powers, whose logarithms are nearer to normal.</summary>
    private static IEnumerable<string> ForTable(Examples examples)
    {
        string steps = Array.TrueForAll(examples.Rows, row => Array.TrueForAll(row, value => value > 0))
            ? "log+scale"
            : "scale";
        return [$"{steps}+lda", $"{steps}+svm-rbf"];
    }
}
