using System.Text.RegularExpressions;
using Mindwire.Features;
using Mindwire.Learning;
using Mindwire.Stages;

namespace Mindwire.Pipelines;

/// <summary>A way to decode: stages that lead from a window of signal to a classifier. It holds no fitted data.</summary>
public sealed partial class Pipeline
{
    private readonly string _text;

    /// <summary>Joins stages, of which the last, and only the last, is a <see cref="Classifier"/>.</summary>
    /// <exception cref="MindwireException">They do not end so, or a setting is out of bounds.</exception>
    public Pipeline(params IEnumerable<Stage> stages)
        : this([.. stages], null)
    {
    }

    private Pipeline(Stage[] stages, string? name)
    {
        Array.ForEach(stages, StageText.Check);
        Stages = stages;
        _text = name ?? string.Join('+', stages.Select(StageText.Brief));
        if (stages is not [.., Classifier] || stages.Count(stage => stage is Classifier) > 1)
        {
            throw new MindwireException(
                $"The pipeline '{_text}' must end in one classifier, as csp+lda does. " +
                $"The classifiers are {StageCatalog.List(stage => stage is Classifier)}.");
        }
    }

    /// <summary>The recommended decoder, written <c>auto</c>. It is <c>tangent+logistic</c>.</summary>
    public static Pipeline Auto { get; } = new([new TangentSpace(), new LogisticRegression()], "auto");

    internal IReadOnlyList<Stage> Stages { get; }

    /// <summary>Reads stages joined by '+', each with optional settings: <c>csp:filters=4+lda</c>, or <c>auto</c>.</summary>
    /// <exception cref="MindwireException">The text names an unknown stage or setting; the message lists the known.</exception>
    public static Pipeline Parse(string text) =>
        text.Trim().Equals("auto", StringComparison.OrdinalIgnoreCase)
            ? Auto
            : new Pipeline(Joints().Split(text).Select(StageText.Parse));

    /// <summary>The text that <see cref="Parse"/> reads back.</summary>
    public override string ToString() => _text;

    // A plus before a digit belongs to a number such as 1e+3.
    [GeneratedRegex(@"\+(?!\d)")]
    private static partial Regex Joints();
}
