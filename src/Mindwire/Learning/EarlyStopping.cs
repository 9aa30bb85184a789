using Mindwire.Networks;
using Mindwire.Stages;

namespace Mindwire.Learning;

/// <summary>Trains a network while its loss on whole held-back trials falls, and keeps its best epoch.</summary>
internal static class EarlyStopping
{
    private const int HeldBackOneIn = 6;

    /// <exception cref="MindwireException">The loss diverged.</exception>
    public static FittedNetwork Train(NetworkClassifier stage, Network network, Examples examples, FitContext context)
    {
        (Examples train, Examples? heldBack) = Split(stage, examples, context);
        var options = new TrainingOptions(stage.Name, stage.Rate, stage.Batch) { ClassWeights = Balance(train) };
        var trainer = new Trainer(network, train, options, context.Seed);
        float[]? heldBackWeights = heldBack is null ? null : Balance(heldBack);
        List<(double Loss, double Accuracy)> training = [], judged = [];

        FittedNetwork? best = null;
        for (int epoch = 0, bestEpoch = 0; epoch < stage.Epochs && epoch - bestEpoch <= stage.Patience; epoch++)
        {
            training.Add((trainer.RunEpoch(context.Cancellation), trainer.Accuracy));
            FittedNetwork current = trainer.Snapshot();
            if (heldBack is not null)
                judged.Add(current.Measure(heldBack, heldBackWeights, context.Cancellation));
            if (best is null || heldBack is null || judged[epoch].Loss < judged[bestEpoch].Loss)
                (best, bestEpoch) = (current, epoch);
            context.Progress?.Invoke((epoch + 1.0) / stage.Epochs);
        }

        context.Progress?.Invoke(1);
        context.Notes.AddRange(Curve("loss", point => point.Loss), Curve("accuracy", point => point.Accuracy));
        return best!;

        FitCurve Curve(string up, Func<(double Loss, double Accuracy), double> value) => new(
            $"Training of {stage.Name}",
            "epoch",
            up,
            [
                ("training", [.. training.Select(point => (float)value(point))]),
                ("held back", [.. judged.Select(point => (float)value(point))]),
            ]);
    }

    private static (Examples Train, Examples? HeldBack) Split(NetworkClassifier stage, Examples examples, FitContext context)
    {
        if (examples.FewestTrials() >= HeldBackOneIn)
        {
            Fold fold = Fold.Stratified(examples.Labels, examples.Trials, HeldBackOneIn, context.Seed)[0];
            return (examples.Subset(fold.Train), examples.Subset(fold.Test));
        }

        context.Warnings.Add(
            $"{stage.Name} has fewer than {HeldBackOneIn} training trials of a class, too few to hold some back. It ran " +
            $"{Words.Count(stage.Epochs, "epoch")} without early stopping, and may have learned noise. Record more trials.");
        return (examples, null);
    }

    /// <summary>The weight of a row of each class with which all classes count alike, and all rows add up to 1.</summary>
    private static float[] Balance(Examples examples) =>
        Array.ConvertAll(examples.CountByClass(), count => 1f / Math.Max(count, 1) / examples.ClassCount);
}
