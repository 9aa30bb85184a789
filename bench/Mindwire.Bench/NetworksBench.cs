using Mindwire.Networks;
using Mindwire.Stages;

namespace Mindwire.Bench;

/// <summary>A training step on a batch of 64 random examples beside PyTorch, and the memory over epochs.</summary>
internal static class NetworksBench
{
    private const int Batch = 64;

    public static void Run(Bench bench)
    {
        Compare(bench, "p300-cnn", Architectures.P300(78, 64, 2));
        Compare(bench, "emotion-cnn", Architectures.Emotion(70, 10));
    }

    private static void Compare(Bench bench, string name, Network network)
    {
        var trainer = new Trainer(network, Noise(network, 10 * Batch), new TrainingOptions(name, 1e-3, Batch), seed: 0);
        int[] batch = [.. Enumerable.Range(0, Batch)];
        double ours = Bench.Time(() => trainer.Step(batch, CancellationToken.None));
        (double theirs, int threads) = new[] { 1, 2, Environment.ProcessorCount }
            .Distinct()
            .Min(count => (bench.Peer("networks.py", name, $"{count}").Json.GetDouble(), count));
        Console.WriteLine(
            $"{name}, {network.ParameterCount} parameters: {1000 * ours:0.00} ms a step; PyTorch {1000 * theirs:0.00} ms "
                + $"at its best, on {Words.Count(threads, "thread")}; {theirs / ours:0.0}x as fast"
        );
        Console.WriteLine($"  after 5 epochs: {MemoryAfter(trainer, 5)}; after 100: {MemoryAfter(trainer, 95)}");
    }

    private static string MemoryAfter(Trainer trainer, int epochs)
    {
        for (int epoch = 0; epoch < epochs; epoch++)
            trainer.RunEpoch(CancellationToken.None);
        return $"{Environment.WorkingSet / 1e6:0.0} MB resident, {GC.GetTotalMemory(forceFullCollection: true) / 1e6:0.0} MB in use";
    }

    private static Examples Noise(Network network, int count)
    {
        var random = new Random(0);
        int[] indexes = [.. Enumerable.Range(0, count)];
        float[][] rows =
        [
            .. indexes.Select(_ =>
                Enumerable.Range(0, network.InputLength).Select(_ => (2 * random.NextSingle()) - 1).ToArray()
            ),
        ];
        return new Examples(
            new FeatureShape(network.InputLength, i => $"{i}"),
            rows,
            [.. indexes.Select(i => i % network.ClassCount)],
            indexes,
            network.ClassCount
        );
    }
}
