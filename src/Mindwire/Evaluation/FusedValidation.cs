using Mindwire.Pipelines;
using Mindwire.Stages;
using Mindwire.Trials;

namespace Mindwire.Evaluation;

/// <summary>Fits and scores EEG, NIRS and both on every fold of one pool of paired trials.</summary>
internal sealed class FusedValidation(
    FusionOptions fusion,
    EvaluationOptions options,
    int subjectCount,
    CancellationToken cancellation
)
{
    private static readonly (string Name, int[] Sides)[] Inputs = [("EEG", [0]), ("NIRS", [1]), ("EEG + NIRS", [0, 1])];

    private readonly ProgressCounter _progress = new(options.Progress);
    private readonly Pipeline _eeg = Pipeline.Parse($"{fusion.EegFeatures}+scale+lda");
    private readonly Pipeline _nirs = Pipeline.Parse($"{fusion.NirsFeatures}+scale+lda");

    private readonly Pipeline[] _endings = fusion.Selection is null
        ? [Pipeline.Parse(fusion.Classifier)]
        : [Pipeline.Parse(fusion.Classifier), Pipeline.Parse($"{fusion.Selection}+{fusion.Classifier}")];

    /// <summary>The name of each result.</summary>
    public IReadOnlyList<string> Names =>
        [
            .. _endings.SelectMany(
                (ending, e) =>
                    Inputs.Select(input =>
                        e == 0 ? input.Name : $"{input.Name} with {StageCatalog.NameOf(ending.Stages[0])}"
                    )
            ),
        ];

    public CrossValidation.Outcome Run(IReadOnlyList<Subject> eeg, IReadOnlyList<Subject> nirs, int shuffleSeed)
    {
        PairedTrials paired = PairedTrials.Match(Cut(eeg, fusion.Eeg, _eeg), Cut(nirs, fusion.Nirs, _nirs), eeg, nirs);
        TrialSet set = paired.Eeg;
        List<string> warnings = [.. paired.Warnings];
        string owner = eeg.Count == 1 ? eeg[0].Name : "The data";
        int[] labels = options.ShuffleLabels ? Splitter.Shuffle(set, shuffleSeed) : set.Labels;
        (Split split, Fold[] folds) = Splitter.Divide(set, labels, owner, options, warnings);
        if (split == Split.Trials && paired.Nirs.TrialsOverlap())
        {
            warnings.Add(
                $"The NIRS windows of {owner} overlap in time, so shuffled folds share samples and may score too high. Use a shorter --nirs-window, or --split files."
            );
        }

        Modality[] sides = [Side(set, _eeg), Side(paired.Nirs, _nirs)];
        Examples[] examples = Array.ConvertAll(Inputs, input =>
            JoinedFeatures.Rows([.. input.Sides.Select(side => sides[side])]) with
            {
                Labels = labels,
            }
        );
        IReadOnlyList<string> names = Names;
        int jobs = names.Count * folds.Length;
        FoldFit[][] fits = [.. Work.Map(jobs, Fit, cancellation).Chunk(folds.Length)];
        warnings.AddRange(fits.SelectMany(ofResult => ofResult).SelectMany(fit => fit.Context.Warnings));
        return new CrossValidation.Outcome(
            set.Recipe,
            Array.ConvertAll(fits, ofResult => CrossValidation.Results(set, labels, eeg, split, folds, ofResult)),
            warnings,
            set.IsSimulated || paired.Nirs.IsSimulated
        )
        {
            Eyes = CrossValidation.EyeResults(set, labels, eeg, split, folds),
            NirsRecipe = paired.Nirs.Recipe,
        };

        FoldFit Fit(int job)
        {
            (int result, int f) = Math.DivRem(job, folds.Length);
            (int ending, int input) = Math.DivRem(result, Inputs.Length);
            Modality[] used = [.. Inputs[input].Sides.Select(side => sides[side])];
            var context = new FitContext(options.Seed, cancellation)
            {
                Progress = _progress.Part((double)eeg.Count / subjectCount / jobs),
            };
            FoldFit fit = FoldFit.Run(
                names[result],
                (training, within) => JoinedFeatures.Fit(used, _endings[ending], training, within),
                examples[input],
                folds[f],
                context
            );
            context.Progress(1);
            return fit;
        }
    }

    private static Modality Side(TrialSet set, Pipeline pipeline) =>
        new(new Plan(pipeline, set.Recipe.Input), set.Examples(0));

    private TrialSet Cut(IReadOnlyList<Subject> subjects, TrialOptions trials, Pipeline pipeline) =>
        TrialSet.Pool(subjects, trials, recipe => [new Plan(pipeline, recipe.Input).Head], () => { }, cancellation);
}
