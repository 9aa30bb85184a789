using Mindwire.Trials;

namespace Mindwire.Evaluation;

/// <summary>The outcome of cross-validating pipelines on the same folds.</summary>
public sealed class EvaluationResult
{
    internal EvaluationResult(Recipe recipe, IReadOnlyList<PipelineResult> results)
    {
        Recipe = recipe;
        Results = results;
    }

    /// <summary>One result for each pipeline, in the order given.</summary>
    public IReadOnlyList<PipelineResult> Results { get; }

    /// <summary>The names of the classes.</summary>
    public IReadOnlyList<string> Classes => Recipe.Classes.Names;

    /// <summary>Whether any of the data was simulated.</summary>
    public bool IsSimulated { get; internal init; }

    /// <summary>What the user should know before trusting the scores.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The first subject's.</summary>
    internal Recipe Recipe { get; }
}

/// <summary>One pipeline's held-out scores: means over folds, then over subjects.</summary>
public sealed class PipelineResult
{
    internal PipelineResult(string pipeline, IReadOnlyList<SubjectResult> subjects)
    {
        Pipeline = pipeline;
        Subjects = subjects;
        (Accuracy, BalancedAccuracy, Auc, Kappa) = Scoring.OfSubjects(subjects);
    }

    /// <summary>The pipeline's text.</summary>
    public string Pipeline { get; }

    /// <summary>The share of windows classified correctly. Its chance level is the share of the largest class.</summary>
    public Score Accuracy { get; }

    /// <summary>The mean of the classes' recalls.</summary>
    public Score BalancedAccuracy { get; }

    /// <summary>The area under the ROC curve; with more than two classes, the mean of each against the rest.</summary>
    public Score Auc { get; }

    /// <summary>Cohen's kappa.</summary>
    public Score Kappa { get; }

    /// <summary>The scores of each subject.</summary>
    public IReadOnlyList<SubjectResult> Subjects { get; }

    /// <summary>Whether the balanced accuracy or the AUC lies clearly above chance.</summary>
    public bool BeatsChance => BalancedAccuracy.BeatsChance || Auc.BeatsChance;

    /// <summary>What the scores mean, in a sentence or two.</summary>
    public string Verdict => (BalancedAccuracy.BeatsChance, Auc.BeatsChance) switch
    {
        (true, _) when Accuracy.BeatsChance => $"{Pipeline} is better than chance.",
        (true, _) => $"{Pipeline} is better than chance in balanced accuracy, but not clearly more accurate than always guessing the largest class.",
        (_, true) => $"{Pipeline} ranks trials better than chance (AUC), but its decisions are no better than chance.",
        _ => $"{Pipeline} is no better than chance: guessing could score as well on this many trials.",
    };
}

/// <summary>One pipeline's held-out scores on one subject. Those that need every class are null where it lacks one.</summary>
public sealed class SubjectResult
{
    internal SubjectResult(string name, Split split, IReadOnlyList<HeldOut> folds)
    {
        Name = name;
        Split = split;
        Folds = folds;
        TrialCount = folds.Sum(fold => fold.Trials.Distinct().Count());
        (Accuracy, BalancedAccuracy, Auc, Kappa) = Scoring.OfFolds(folds);
    }

    /// <summary>The subject's name.</summary>
    public string Name { get; }

    /// <summary>How its trials were held out.</summary>
    public Split Split { get; }

    /// <summary>The number of trials scored.</summary>
    public int TrialCount { get; }

    /// <inheritdoc cref="PipelineResult.Accuracy"/>
    public Score Accuracy { get; }

    /// <inheritdoc cref="PipelineResult.BalancedAccuracy"/>
    public Score? BalancedAccuracy { get; }

    /// <inheritdoc cref="PipelineResult.Auc"/>
    public Score? Auc { get; }

    /// <inheritdoc cref="PipelineResult.Kappa"/>
    public Score? Kappa { get; }

    /// <inheritdoc cref="PipelineResult.BeatsChance"/>
    public bool BeatsChance => BalancedAccuracy?.BeatsChance == true || Auc?.BeatsChance == true;

    internal IReadOnlyList<HeldOut> Folds { get; }
}
