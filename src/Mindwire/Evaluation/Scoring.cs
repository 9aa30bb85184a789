namespace Mindwire.Evaluation;

/// <summary>
/// Averages scores over folds and subjects, and sets each beside its chance level and interval. Intervals count whole
/// trials, because the windows of one trial are far from independent.
/// </summary>
internal static class Scoring
{
    /// <summary>
    /// Means over the folds. Where a fold lacks a class, the scores that need every class come from all folds joined.
    /// </summary>
    public static (Score Accuracy, Score? Balanced, Score? Auc, Score? Kappa) OfFolds(IReadOnlyList<HeldOut> folds)
    {
        HeldOut all = HeldOut.Join(folds);
        int[] trials = all.TrialsByClass();
        int total = trials.Sum(),
            classes = trials.Length;
        double accuracy = folds.Average(fold => fold.Accuracy());
        Score plain = Make(accuracy, Intervals.OfShare(accuracy, total), all.LargestShare());
        if (!all.HasEveryClass)
            return (plain, null, null, null);

        IReadOnlyList<HeldOut> parts = folds.All(fold => fold.HasEveryClass) ? folds : [all];
        double balanced = parts.Average(part => part.BalancedAccuracy());
        double auc = parts.Average(part => part.Auc());
        double kappa = parts.Average(part => part.Kappa());

        // A mean of recalls varies as one share would on this many trials. Kappa is accuracy on another scale.
        double balancedTrials = classes * classes / trials.Sum(count => 1.0 / count);
        double positives = classes == 2 ? trials[1] : balancedTrials / classes;
        double stretch = 1 / (1 - all.ExpectedAgreement());
        (double, double) kappaInterval = (
            Math.Max(-1, kappa - ((accuracy - plain.Low) * stretch)),
            Math.Min(1, kappa + ((plain.High - accuracy) * stretch))
        );
        return (
            plain,
            Make(balanced, Intervals.OfShare(balanced, balancedTrials), 1.0 / classes),
            Make(auc, Intervals.OfAuc(auc, positives, total - positives), 0.5),
            Make(kappa, kappaInterval, 0)
        );
    }

    /// <summary>
    /// Means over the subjects. The interval spans both Student's over the subjects and the one that all their trials
    /// together would give, so that neither a few similar subjects nor a few trials can make it look narrow.
    /// </summary>
    public static (Score Accuracy, Score Balanced, Score Auc, Score Kappa) OfSubjects(
        IReadOnlyList<SubjectResult> subjects
    )
    {
        var pooled = OfFolds([.. subjects.SelectMany(subject => subject.Folds)]);
        Score accuracy = Mean(subjects, subject => subject.Accuracy, pooled.Accuracy, 0);
        if (subjects.Any(subject => subject.Auc is null))
            accuracy = accuracy with { Chance = pooled.Accuracy.Chance };
        return (
            accuracy,
            Mean(subjects, subject => subject.BalancedAccuracy, pooled.Balanced!.Value, 0),
            Mean(subjects, subject => subject.Auc, pooled.Auc!.Value, 0),
            Mean(subjects, subject => subject.Kappa, pooled.Kappa!.Value, -1)
        );
    }

    private static Score Mean(
        IReadOnlyList<SubjectResult> subjects,
        Func<SubjectResult, Score?> pick,
        Score pooled,
        double least
    )
    {
        Score[] scores = [.. subjects.Select(pick).OfType<Score>()];
        if (subjects.Count == 1 || scores.Length < subjects.Count)
            return pooled;
        double mean = scores.Average(score => score.Value);
        double margin = Intervals.MarginOfMean([.. scores.Select(score => score.Value)]);
        return new Score(
            mean,
            Math.Max(least, mean - Math.Max(margin, pooled.Value - pooled.Low)),
            Math.Min(1, mean + Math.Max(margin, pooled.High - pooled.Value)),
            scores.Average(score => score.Chance)
        );
    }

    private static Score Make(double value, (double Low, double High) interval, double chance) =>
        new(value, interval.Low, interval.High, chance);
}
