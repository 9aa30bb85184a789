using System.Text.Json;
using Mindwire.Learning;
using Mindwire.Pipelines;
using Mindwire.Stages;

namespace Mindwire.Tests.Genetics;

public sealed class GeneticSelectionTests : IDisposable
{
    private const string Small = "ga:population=30,generations=20";
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("lda")]
    [InlineData("scale+knn")]
    [InlineData("svm-rbf")]
    public void It_names_the_features_that_matter_in_the_output_and_the_model(string classifier)
    {
        string table = Table(trials: 120, rowsInTrial: 1, signal: 1.5),
            model = _folder.File("m.mindwire");
        JsonElement result = CliRun
            .Of("evaluate", table, "--rows --trial trial --json --pipeline", $"{Small}+{classifier}")
            .Json.GetProperty("results")[0];
        Assert.InRange(result.GetProperty("accuracy").GetDouble(), 0.75, 1);
        Assert.All(["x3", "x11"], name =>
            Assert.Contains(result.GetProperty("chosenFeatures").EnumerateArray(), chosen =>
                chosen.GetProperty("name").GetString() == name && chosen.GetProperty("share").GetDouble() == 1
            )
        );
        CliRun.Of("train", table, "--rows --trial trial -o", model, "--pipeline", $"{Small}+{classifier}").Succeeded();
        Assert.Contains("x11", CliRun.Of("info", model).Succeeded().Out);
    }

    [Fact]
    public void On_pure_noise_it_stays_at_chance_though_its_fitness_does_not()
    {
        JsonElement result = CliRun
            .Of("evaluate", Table(400, 1, signal: 0), "--rows --trial trial --json --pipeline", $"{Small}+lda")
            .Json.GetProperty("results")[0];
        Assert.InRange(result.GetProperty("accuracy").GetDouble(), 0.42, 0.57);
        Assert.InRange(BestFitness(Noise(80, 1), "lda"), 0.62, 1);
    }

    [Fact]
    public void Its_inner_folds_keep_trials_whole()
    {
        // The rows of a trial are nearly copies, so neighbours from the same trial would always be right.
        Examples rows = Noise(80, 6);
        Assert.InRange(BestFitness(rows, "knn:k=1"), 0.5, 0.85);
        Assert.InRange(BestFitness(rows with { Trials = [.. Enumerable.Range(0, rows.Count)] }, "knn:k=1"), 0.95, 1);
    }

    [Theory]
    [InlineData("lda", 2)]
    [InlineData("lda", 3)]
    [InlineData("lda:shrinkage=0.2", 3)]
    public void The_quick_LDA_decides_as_the_ordinary_one(string stage, int classes)
    {
        Examples all = Noise(150, 1, classes),
            train = all.Subset([.. Enumerable.Range(0, 50)]),
            test = all.Subset([.. Enumerable.Range(50, 100)]);
        foreach (float[] row in all.Rows)
            (row[0], row[1], row[2]) = (7, 1000 + (row[3] * 50) + row[1], row[2] + row[3]);
        Func<int[], int> quick = ((Lda)StageText.Parse(stage)).SubsetScorer(train, test)!;
        var random = new Random(1);
        for (int round = 0; round < 30; round++)
        {
            int[] features = [.. Enumerable.Range(0, 19).Where(_ => random.Next(2) == 0), 19];
            float[] Pick(float[] row) => Array.ConvertAll(features, feature => row[feature]);
            float[][] scores = Make.Fit(stage, Make.Features([.. train.Rows.SelectMany(Pick)], train.Labels))
                .ApplyAll([.. test.Rows.Select(Pick)]);
            Assert.Equal(scores.Where((row, i) => Scores.Best<float>(row) == test.Labels[i]).Count(), quick(features));
        }
    }

    [Fact]
    public async Task The_seed_decides_and_the_number_of_threads_does_not()
    {
        string table = Table(40, 2, 0.5);
        string[] outputs = await Task.WhenAll(
            new[] { ("1", "7"), ("4", "7"), ("4", "8") }.Select(async run =>
            {
                using var process = CliProcess.Start(
                    [
                        "evaluate",
                        table,
                        "--rows",
                        "--trial",
                        "trial",
                        "--json",
                        "--pipeline",
                        $"{Small}+logistic",
                        "--seed",
                        run.Item2,
                    ],
                    ("DOTNET_PROCESSOR_COUNT", run.Item1)
                );
                return await process.StandardOutput.ReadToEndAsync();
            })
        );
        Assert.Equal(outputs[0], outputs[1]);
        Assert.NotEqual(outputs[1], outputs[2]);
    }

    [Fact]
    public void It_reports_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        List<double> shares = [];
        var context = new FitContext(0, stop.Token)
        {
            Following = [new Lda()],
            Progress = share =>
            {
                shares.Add(share);
                stop.Cancel();
            },
        };
        Assert.Throws<OperationCanceledException>(() => Make.Fit("ga", Noise(40, 1), context));
        Assert.Equal([0.001], shares);
    }

    private static double BestFitness(Examples examples, string classifier)
    {
        var context = new FitContext { Following = [StageText.Parse(classifier)] };
        Make.Fit(Small, examples, context);
        return context.Notes.OfType<FitCurve>().Single().Series[0].Values[^1];
    }

    private static Examples Noise(int trials, int rowsInTrial, int classes = 2)
    {
        var random = new Random(2);
        float[][] centres =
        [
            .. Enumerable
                .Range(0, trials)
                .Select(_ => Enumerable.Range(0, 20).Select(_ => (float)random.Normal()).ToArray()),
        ];
        int[] owners = [.. Enumerable.Range(0, trials * rowsInTrial).Select(i => i / rowsInTrial)];
        return Make.Features(
            [.. owners.SelectMany(trial => centres[trial].Select(x => x + (float)(0.01 * random.Normal())))],
            Array.ConvertAll(owners, trial => trial % classes)
        ) with
        {
            Trials = owners,
        };
    }

    private string Table(int trials, int rowsInTrial, double signal)
    {
        Examples noise = Noise(trials, rowsInTrial);
        File.WriteAllLines(
            _folder.File("rows.csv"),
            [
                $"trial,label,{string.Join(',', Enumerable.Range(0, 20).Select(i => $"x{i}"))}",
                .. noise.Rows.Select(
                    (row, i) =>
                        $"{noise.Trials[i]},{noise.Labels[i]},"
                        + string.Join(
                            ',',
                            row.Select(
                                (x, j) =>
                                    FormattableString.Invariant($"{x + (j is 3 or 11 ? signal * noise.Labels[i] : 0)}")
                            )
                        )
                ),
            ]
        );
        return _folder.File("rows.csv");
    }
}
