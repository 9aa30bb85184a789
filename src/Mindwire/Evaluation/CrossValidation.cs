using Mindwire.Decoding;
using Mindwire.Learning;
using Mindwire.Pipelines;
using Mindwire.Stages;
using Mindwire.Trials;

namespace Mindwire.Evaluation;

/// <summary>Fits and scores every pipeline on every fold of one pool of trials: one subject's, or all subjects' together.</summary>
internal sealed class CrossValidation(
    IReadOnlyList<Pipeline> pipelines,
    EvaluationOptions options,
    int subjectCount,
    CancellationToken cancellation
)
{
    // The share of the progress bar that stands for reading and filtering.
    private const double ReadingShare = 0.2;

    private readonly ProgressCounter _progress = new(options.Progress);

    public Outcome Run(IReadOnlyList<Subject> subjects, TrialOptions trials, int shuffleSeed)
    {
        Plan[] plans = [];
        List<Plan> distinctHeads = [];
        TrialSet set = TrialSet.Pool(
            subjects,
            trials,
            Views,
            () => _progress.Add(ReadingShare / subjectCount),
            cancellation
        );
        int[] labels = options.ShuffleLabels ? Splitter.Shuffle(set, shuffleSeed) : set.Labels;
        List<string> warnings = [.. set.Warnings];
        string owner = subjects.Count == 1 ? subjects[0].Name : "The data";
        warnings.AddRange(Priors.Overlap(options.Prior, set, owner));
        bool[] isTestRun = [.. subjects.SelectMany(subject => subject.Runs).Select(run => run.IsTest)];
        (Split split, Fold[] folds) =
            isTestRun.Contains(true) || options.Split == Split.TestSet
                ? (Split.TestSet, Splitter.ByTestSet(set, labels, isTestRun, owner))
                : Splitter.Divide(set, labels, owner, options, warnings);
        Examples[] examples = Array.ConvertAll(plans, plan =>
            set.Examples(distinctHeads.FindIndex(plan.HasSameHead)) with
            {
                Labels = labels,
            }
        );
        int jobs = plans.Length * folds.Length;
        FoldFit[][] fits = [.. Work.Map(jobs, Fit, cancellation).Chunk(folds.Length)];
        warnings.AddRange(fits.SelectMany(ofPipeline => ofPipeline).SelectMany(fit => fit.Context.Warnings));
        return new Outcome(
            set.Recipe,
            Array.ConvertAll(fits, ofPipeline => Results(set, labels, subjects, split, folds, ofPipeline)),
            warnings,
            set.IsSimulated
        )
        {
            Eyes = EyeResults(set, labels, subjects, split, folds),
        };

        IReadOnlyList<Transform> Views(Recipe recipe)
        {
            plans = [.. pipelines.Select(pipeline => Automatic.PlanFor(pipeline, recipe, options.Prior))];
            distinctHeads = [.. plans.Where((plan, p) => Array.FindIndex(plans, plan.HasSameHead) == p)];
            return [.. distinctHeads.Select(plan => plan.Head)];
        }

        FoldFit Fit(int job)
        {
            (int p, int f) = Math.DivRem(job, folds.Length);
            var context = new FitContext(options.Seed, cancellation)
            {
                Progress = _progress.Part((1 - ReadingShare) * subjects.Count / subjectCount / jobs),
            };
            FoldFit fit = FoldFit.Run(pipelines[p].ToString(), plans[p].FitTail, examples[p], folds[f], context);
            context.Progress(1);
            return fit;
        }
    }

    /// <summary>Deals one pipeline's held-out scores out to the subjects that they belong to.</summary>
    public static SubjectResult[] Results(
        TrialSet set,
        int[] labels,
        IReadOnlyList<Subject> subjects,
        Split split,
        Fold[] folds,
        FoldFit[] fits
    )
    {
        var results = new SubjectResult[subjects.Count];
        for (int subject = 0; subject < results.Length; subject++)
        {
            List<HeldOut> parts = [];
            List<FoldFit> used = [];
            for (int f = 0; f < folds.Length; f++)
            {
                (int[] test, float[][] outputs) = (folds[f].Test, fits[f].Outputs);
                int[] own = [.. Enumerable.Range(0, test.Length).Where(i => set.Subjects[test[i]] == subject)];
                if (own.Length == 0)
                    continue;
                parts.Add(
                    new HeldOut(
                        [.. own.Select(i => labels[test[i]])],
                        [.. own.Select(i => set.Trials[test[i]])],
                        [.. own.Select(i => outputs[i])]
                    )
                );
                used.Add(fits[f]);
            }

            results[subject] = new SubjectResult(subjects[subject].Name, split, parts) { Fits = used };
        }

        return results;
    }

    /// <summary>The scores of eye movement alone on the same folds, where the trials show it.</summary>
    public static (SubjectResult[] Results, string Channels)? EyeResults(
        TrialSet set,
        int[] labels,
        IReadOnlyList<Subject> subjects,
        Split split,
        Fold[] folds
    )
    {
        if (set.Eyes() is not (Examples eyes, string channels))
            return null;
        FoldFit[] fits = Array.ConvertAll(folds, fold =>
            FoldFit.Run("The eye check", new Lda().Fit, eyes with { Labels = labels }, fold, new FitContext())
        );
        return (Results(set, labels, subjects, split, folds, fits), channels);
    }

    /// <summary>What is kept of a pool once its trials are dropped.</summary>
    public sealed record Outcome(
        Recipe Recipe,
        SubjectResult[][] ByPipeline,
        IReadOnlyList<string> Warnings,
        bool IsSimulated
    )
    {
        public (SubjectResult[] Results, string Channels)? Eyes { get; init; }

        public Recipe? NirsRecipe { get; init; }
    }
}
