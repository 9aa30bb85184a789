using Mindwire.Pipelines;
using Mindwire.Stages;
using Mindwire.Trials;

namespace Mindwire.Evaluation;

/// <summary>Fits and scores every pipeline on every fold of one pool of trials: one subject's, or all subjects' together.</summary>
internal sealed class CrossValidation(
    IReadOnlyList<Pipeline> pipelines, EvaluationOptions options, int subjectCount, CancellationToken cancellation)
{
    // The share of the progress bar that stands for reading and filtering.
    private const double ReadingShare = 0.2;

    private readonly ProgressCounter _progress = new(options.Progress);

    public Outcome Run(IReadOnlyList<Subject> subjects, TrialOptions trials, int shuffleSeed)
    {
        Plan[] plans = [];
        List<Plan> distinctHeads = [];
        TrialSet set = TrialSet.Pool(subjects, trials, Views, () => _progress.Add(ReadingShare / subjectCount), cancellation);
        int[] labels = options.ShuffleLabels ? Splitter.Shuffle(set, shuffleSeed) : set.Labels;
        List<string> warnings = [.. set.Warnings];
        (Split split, Fold[] folds) = Splitter.Divide(set, labels, subjects.Count == 1 ? subjects[0].Name : "The data", options, warnings);

        Examples[] examples = Array.ConvertAll(
            plans, plan => set.Examples(distinctHeads.FindIndex(plan.HasSameHead)) with { Labels = labels });
        int jobs = plans.Length * folds.Length;
        (float[][] Outputs, FitContext Context)[] fits = Work.Map(jobs, FitAndApply, cancellation);
        warnings.AddRange(fits.SelectMany(fit => fit.Context.Warnings));

        SubjectResult[][] results =
        [
            .. plans.Select((_, p) => subjects.Select((subject, s) => new SubjectResult(subject.Name, split, HeldOutOf(p, s))).ToArray()),
        ];
        return new Outcome(set.Recipe, results, warnings, set.IsSimulated);

        IReadOnlyList<Transform> Views(Recipe recipe)
        {
            plans = [.. pipelines.Select(pipeline => new Plan(pipeline, recipe.Input))];
            distinctHeads = [.. plans.Where((plan, p) => Array.FindIndex(plans, plan.HasSameHead) == p)];
            return [.. distinctHeads.Select(plan => plan.Head)];
        }

        (float[][], FitContext) FitAndApply(int job)
        {
            (int p, int f) = Math.DivRem(job, folds.Length);
            var context = new FitContext(options.Seed, cancellation);
            Chain tail = plans[p].FitTail(examples[p].Subset(folds[f].Train), context);
            float[][] outputs = tail.ApplyAll(examples[p].Subset(folds[f].Test).Rows);
            if (!Array.TrueForAll(outputs, output => Array.TrueForAll(output, float.IsFinite)))
            {
                throw new MindwireException(
                    $"{pipelines[p]} gave scores that are not numbers. The signal or the features may be far too large; " +
                    "check their units with mindwire info.");
            }

            _progress.Add((1 - ReadingShare) * subjects.Count / subjectCount / jobs);
            return (outputs, context);
        }

        List<HeldOut> HeldOutOf(int pipeline, int subject)
        {
            var parts = new List<HeldOut>();
            for (int f = 0; f < folds.Length; f++)
            {
                int[] test = folds[f].Test;
                int[] own = [.. Enumerable.Range(0, test.Length).Where(i => set.Subjects[test[i]] == subject)];
                float[][] outputs = fits[(pipeline * folds.Length) + f].Outputs;
                if (own.Length > 0)
                    parts.Add(new HeldOut([.. own.Select(i => labels[test[i]])], [.. own.Select(i => set.Trials[test[i]])], [.. own.Select(i => outputs[i])]));
            }

            return parts;
        }
    }

    /// <summary>What is kept of a pool once its trials are dropped.</summary>
    public sealed record Outcome(Recipe Recipe, SubjectResult[][] ByPipeline, IReadOnlyList<string> Warnings, bool IsSimulated);
}
