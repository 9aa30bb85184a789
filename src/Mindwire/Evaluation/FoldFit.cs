using System.Diagnostics;
using Mindwire.Stages;

namespace Mindwire.Evaluation;

/// <summary>What came of fitting one pipeline in one fold.</summary>
/// <param name="Outputs">The scores of the fold's held-out windows.</param>
/// <param name="Context">The warnings and notes of the fit.</param>
/// <param name="FitSeconds">The time that fitting took.</param>
/// <param name="PredictSeconds">The time that scoring took, for each window.</param>
internal sealed record FoldFit(float[][] Outputs, FitContext Context, double FitSeconds, double PredictSeconds)
{
    /// <exception cref="MindwireException">A score is not a number.</exception>
    public static FoldFit Run(
        string pipeline,
        Func<Examples, FitContext, Transform> fit,
        Examples examples,
        Fold fold,
        FitContext context
    )
    {
        long start = Stopwatch.GetTimestamp();
        Transform fitted = fit(examples.Subset(fold.Train), context);
        long middle = Stopwatch.GetTimestamp();
        float[][] outputs = fitted.ApplyAll(examples.Subset(fold.Test).Rows);
        foreach (
            var run in fold
                .Test.Zip(outputs)
                .Where(_ => fitted.Drift is not null)
                .GroupBy(window => examples.Origins![window.First].Run)
        )
        {
            fitted.Drift!.Correct(run.Select(window => (window.Second, examples.Origins![window.First].Seen)), i =>
                fitted.ApplyAll([examples.Background!.Runs[run.Key][i].Row])[0]
            );
        }

        double predicting = Stopwatch.GetElapsedTime(middle).TotalSeconds / outputs.Length;
        return Array.TrueForAll(outputs, output => Numerics.Vectors.AllFinite(output))
            ? new FoldFit(outputs, context, Stopwatch.GetElapsedTime(start, middle).TotalSeconds, predicting)
            : throw new MindwireException(
                $"{pipeline} gave scores that are not numbers. The signal or the features may be far too large; check their units with mindwire info."
            );
    }
}
