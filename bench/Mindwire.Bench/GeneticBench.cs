using System.Diagnostics;
using System.Runtime.InteropServices;
using Mindwire.Genetics;
using Mindwire.Pipelines;
using Mindwire.Stages;

namespace Mindwire.Bench;

/// <summary>The full genetic search on 278 simulated rows of 70 features, beside as many fitness calls of scikit-learn.</summary>
internal static class GeneticBench
{
    private const int Rows = 278;
    private const int Features = 70;

    public static void Run(Bench bench)
    {
        // Neighbouring features are correlated, as band powers are, and every seventh tells the two classes apart a little.
        var random = new Random(1);
        var normal = new MathNet.Numerics.Distributions.Normal(random);
        var values = new float[Rows * Features];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)(
                (0.8 * normal.Sample())
                + (i % Features > 0 ? 0.6 * values[i - 1] : 0)
                + (i % 7 == 0 ? 0.5 * (i / Features % 2) : 0)
            );
        }

        File.WriteAllBytes(bench.Temporary("rows"), MemoryMarshal.AsBytes(values.AsSpan()));
        int[] trials = [.. Enumerable.Range(0, Rows)];
        var examples = new Examples(
            new FeatureShape(Features, i => $"{i}"),
            [.. values.Chunk(Features)],
            Array.ConvertAll(trials, i => i % 2),
            trials,
            2
        );

        foreach (string classifier in (string[])["lda", "logistic", "knn", "svm-rbf"])
        {
            var context = new FitContext { Following = [StageText.Parse(classifier)] };
            var clock = Stopwatch.StartNew();
            GeneticSearch search = new GeneticSelection().Search(examples, context);
            search.Run(context);
            double ours = clock.Elapsed.TotalSeconds;
            double theirs =
                search.Evaluations * bench.Peer("genetic.py", classifier, bench.Temporary("rows")).Json.GetDouble();
            Console.WriteLine(
                $"{classifier}: {ours:0.0} s for {search.Evaluations} distinct subsets; peer {theirs:0} s; {theirs / ours:0}x as fast"
            );
        }
    }
}
