namespace Mindwire.Evaluation;

/// <summary>How one class fared, over all held-out windows. A share of nothing counts as 0.</summary>
/// <param name="Name">The class; or <c>macro</c> or <c>weighted</c> for a mean over the classes.</param>
/// <param name="Precision">
/// The share of its predictions that were right, also called the positive predictive value.
/// </param>
/// <param name="Recall">The share of its windows that were found, also called the sensitivity.</param>
/// <param name="F1">The harmonic mean of those two.</param>
/// <param name="Specificity">The share of other windows that were not taken for it.</param>
/// <param name="NegativePredictiveValue">The share of other predictions that were indeed not of this class.</param>
/// <param name="Support">The number of its windows.</param>
public sealed record ClassScore(
    string Name,
    double Precision,
    double Recall,
    double F1,
    double Specificity,
    double NegativePredictiveValue,
    int Support
)
{
    internal static ClassScore Of(string name, int label, int[][] confusion)
    {
        static double Share(double part, double whole) => whole > 0 ? part / whole : 0;

        int hits = confusion[label][label],
            actual = confusion[label].Sum(),
            predicted = confusion.Sum(row => row[label]);
        int all = confusion.Sum(row => row.Sum()),
            rejected = all - actual - predicted + hits;
        return new ClassScore(
            name,
            Share(hits, predicted),
            Share(hits, actual),
            Share(2 * hits, actual + predicted),
            Share(rejected, all - actual),
            Share(rejected, all - predicted),
            actual
        );
    }

    internal static ClassScore Mean(string name, IReadOnlyList<ClassScore> classes, Func<ClassScore, double> weight)
    {
        double Of(Func<ClassScore, double> pick) =>
            classes.Sum(score => weight(score) * pick(score)) / classes.Sum(weight);

        return new ClassScore(
            name,
            Of(s => s.Precision),
            Of(s => s.Recall),
            Of(s => s.F1),
            Of(s => s.Specificity),
            Of(s => s.NegativePredictiveValue),
            classes.Sum(s => s.Support)
        );
    }
}
