using System.Text.Json;
using Mindwire.Networks;
using Mindwire.Stages;

namespace Mindwire.Tests.Networks;

public class TrainingTests
{
    private static readonly Network Small = new([
        new Dense(new(1, 4), 11),
        new Activation<Relu>(new(1, 11)),
        new Dense(new(1, 11), 3),
    ]);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Loss_gradient_and_steps_equal_PyTorchs()
    {
        JsonElement reference = Repo.Reference("feature_stages").GetProperty("network");
        Examples examples = Make.Features(reference.Floats("rows"), reference.Ints("labels"));
        float[] parameters = reference.Floats("start");
        var shard = new Shard(Small, 10);
        var adam = new Adam(parameters.Length, 0.01);

        for (int step = 0; step < 5; step++)
        {
            shard.Run(parameters, examples, examples.Trials, [1, 2, 0.5f]);
            double loss = shard.Loss + Small.Penalise(0.1f, parameters, shard.Gradient);
            if (step == 0)
            {
                Near.Equal(reference.Doubles("loss"), [loss], 1e-5);
                Near.Equal(reference.Doubles("gradient"), shard.Gradient, 1e-5);
            }

            adam.Step(parameters, shard.Gradient);
        }

        Near.Equal(reference.Doubles("end"), parameters, 1e-5);
    }

    [Fact]
    public void Shards_add_up_to_the_whole_batch()
    {
        double[] Losses(int shardRows)
        {
            var trainer = new Trainer(Small, Noise(), new("test", 0.01, 64) { ShardRows = shardRows }, 0);
            return [.. Enumerable.Range(0, 5).Select(_ => trainer.RunEpoch(Token))];
        }

        Near.Equal(Losses(64), Losses(7), 1e-5);
    }

    [Fact]
    public void Class_weights_undo_unequal_shares()
    {
        Examples examples = Make.Features(new float[24], [0, 1, 1, 2, 2, 2]);
        var trainer = new Trainer(Small, examples, new("test", 0.01, 6) { ClassWeights = [6, 3, 2] }, 0);
        for (int epoch = 0; epoch < 200; epoch++)
            trainer.RunEpoch(Token);
        Near.Equal([0.333, 0.333, 0.333], trainer.Snapshot().Probabilities([new float[4]]), 0.005);
    }

    [Fact]
    public void The_result_depends_on_the_seed_and_not_on_free_cores()
    {
        double[] Run(int seed) => Make.Fit("mlp:epochs=20", Noise(), new FitContext(seed)).Probabilities(Noise().Rows);

        double[] alone = Run(1);

        Assert.All(Work.Map(4, _ => Run(1), Token), crowded => Assert.Equal(alone, crowded));
        Assert.NotEqual(alone, Run(2));
    }

    [Theory]
    [InlineData("mlp:epochs=5", 5, 1)]
    [InlineData("mlp:tolerance=1", 12, 0)]
    public void Mlp_reports_its_loss_its_progress_and_whether_it_converged(string stage, int epochs, int warnings)
    {
        var shares = new List<double>();
        var context = new FitContext { Progress = shares.Add };

        Make.Fit(stage, Noise(), context);

        float[] losses = Assert.IsType<FitCurve>(Assert.Single(context.Notes)).Series[0].Values;
        Assert.Equal(
            (epochs, epochs, 1.0, warnings),
            (losses.Length, shares.Count, shares[^1], context.Warnings.Count)
        );
        Assert.True(losses[^1] < losses[0]);
    }

    [Fact]
    public void Mlp_can_be_cancelled()
    {
        using var source = new CancellationTokenSource();
        var context = new FitContext(0, source.Token) { Progress = _ => source.Cancel() };
        Assert.Throws<OperationCanceledException>(() => Make.Fit("mlp", Noise(), context));
    }

    [Fact]
    public void A_diverging_loss_is_an_error() =>
        Assert.Contains(
            "mlp diverged",
            Assert.Throws<MindwireException>(() => Make.Fit("mlp:rate=1000", Noise())).Message
        );

    private static Examples Noise()
    {
        var random = new Random(1);
        return Make.Features(
            [.. Enumerable.Range(0, 250 * 4).Select(_ => (float)random.Normal())],
            [.. Enumerable.Range(0, 250).Select(i => i % 3)]
        );
    }
}
