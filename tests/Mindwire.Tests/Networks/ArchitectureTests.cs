using Mindwire.Networks;
using Mindwire.Stages;

namespace Mindwire.Tests.Networks;

public class ArchitectureTests
{
    private static readonly Dictionary<string, Network> Smallest = new()
    {
        ["p300"] = Architectures.P300(13, 2, 2),
        ["emotion"] = Architectures.Emotion(8, 2),
        ["eegnet"] = Architectures.EegNet(16, 2, 2, 64),
    };

    public static TheoryData<string> Names => [.. Smallest.Keys];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void The_parameters_are_as_many_as_specified()
    {
        Network p300 = Architectures.P300(78, 64, 2),
            emotion = Architectures.Emotion(70, 10);
        Assert.Equal((37_401, 0), (p300.ParameterCount, p300.Layers.Sum(layer => layer.UntrainedCount)));
        Assert.Equal((111_066, 512), (emotion.ParameterCount, emotion.Layers.Sum(layer => layer.UntrainedCount)));
    }

    [Fact]
    public void Too_short_an_input_is_told_what_it_needs()
    {
        Assert.Contains(
            "at least 13 samples",
            Assert.Throws<MindwireException>(() => Architectures.P300(12, 8, 2)).Message
        );
        Assert.Contains(
            "at least 8 features",
            Assert.Throws<MindwireException>(() => Architectures.Emotion(7, 2)).Message
        );
        Assert.Contains(
            "32 samples (0.25 s",
            Assert.Throws<MindwireException>(() => Architectures.EegNet(31, 8, 2, 128)).Message
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_learns_what_holds_for_unseen_examples(string name)
    {
        Trainer trainer = Train(name, epochs: 15);
        Examples unseen = Shifted(Smallest[name], seed: 2);
        FittedNetwork fitted = trainer.Snapshot();
        double[] own = [.. fitted.Probabilities(unseen.Rows).Chunk(2).Select((pair, i) => pair[unseen.Labels[i]])];

        Assert.InRange(own.Average(p => p > 0.5 ? 1.0 : 0), 0.85, 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Free_cores_do_not_change_the_result(string name)
    {
        float[] Run() => Train(name, epochs: 2).Snapshot().Parameters.ToArray();

        float[] alone = Run();

        Assert.All(Work.Map(3, _ => Run(), Token), crowded => Assert.Equal(alone, crowded));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Applying_allocates_nothing_and_an_epoch_next_to_nothing(string name)
    {
        // With one shard all the work stays on this thread.
        Examples examples = Shifted(Smallest[name], seed: 1);
        var trainer = new Trainer(Smallest[name], examples, new(name, 0.01, 32) { ShardRows = 32 }, 0);
        FittedNetwork fitted = trainer.Snapshot();
        var scores = new float[2];

        Assert.Equal(0, LeastAllocated(() => fitted.Apply(examples.Rows[0], scores)));
        Assert.InRange(LeastAllocated(() => trainer.RunEpoch(Token)), 0, 2000);
    }

    // The shared pool starts empty, and other tests' collections may trim it.
    private static long LeastAllocated(Action action) =>
        Enumerable
            .Range(0, 4)
            .Min(_ =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                action();
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });

    private static Trainer Train(string name, int epochs)
    {
        var trainer = new Trainer(
            Smallest[name],
            Shifted(Smallest[name], seed: 1),
            new(name, 0.003, 23) { ShardRows = 12 },
            0
        );
        for (int epoch = 0; epoch < epochs; epoch++)
            trainer.RunEpoch(Token);
        return trainer;
    }

    private static Examples Shifted(Network network, int seed)
    {
        const int Count = 70;
        var random = new Random(seed);
        return Make.Features(
            [
                .. Enumerable
                    .Range(0, Count * network.InputLength)
                    .Select(i => (float)random.Normal() + (i / network.InputLength % 2 * 2) - 1),
            ],
            [.. Enumerable.Range(0, Count).Select(i => i % 2)]
        );
    }
}
