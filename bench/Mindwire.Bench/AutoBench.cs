using System.Text.Json;

namespace Mindwire.Bench;

/// <summary>The scores of <c>auto</c> on imagery for docs/results.md, and its time to train beside the peer's run.</summary>
internal static class AutoBench
{
    private static readonly string[] Imagery = "--classes T1=left,T2=right --window 0:3 --band 8:32".Split(' ');

    public static void Run(Bench bench)
    {
        string[] subjects = [.. Directory.GetDirectories(bench.Data("eegmmidb")).Order()];
        string prior = bench.Temporary("prior.mindwire");
        foreach (string pipeline in (string[])["csp+lda", "tangent+logistic", "auto"])
            Print(pipeline, [.. subjects.Select(subject => Evaluate([subject, "--pipeline", pipeline]))]);

        List<(double, double)> withPrior = [],
            alone = [];
        foreach (string subject in subjects)
        {
            bench.Command(["train", .. subjects.Except([subject]), .. Imagery, "-o", prior]);
            withPrior.Add(Evaluate([subject, "--prior", prior]));
            JsonElement[] trials =
            [
                .. bench.Command("predict", prior, subject, "--json").Json.GetProperty("trials").EnumerateArray(),
            ];
            alone.Add(
                (
                    trials.Average(trial =>
                        trial.GetProperty("label").GetString() == trial.GetProperty("cue").GetString() ? 1 : 0
                    ),
                    double.NaN
                )
            );
        }

        Print("auto with a prior of the other subjects", withPrior);
        Print("that prior alone", alone);

        Measured ours = Bench.Median(5, () => bench.Command(["train", subjects[0], .. Imagery, "-o", prior]));
        Console.WriteLine($"Training auto for one subject: {ours.Seconds:0.00} s, {ours.Megabytes:0} MB");
        if (ImageryBench.FindPeer(bench) is { } peer)
        {
            Console.WriteLine(
                $"  the peer's tangent+logistic on it: {Bench.Median(3, () => bench.Peer(peer, "tangent+logistic", subjects[0])).Seconds:0.00} s"
            );
        }

        Measured pooled = bench.Command(["train", .. subjects, .. Imagery, "-o", prior]);
        Console.WriteLine($"Training a prior of {subjects.Length}: {pooled.Seconds:0.00} s, {pooled.Megabytes:0} MB");

        (double, double) Evaluate(string[] args)
        {
            JsonElement result = bench
                .Command(["evaluate", .. args, .. Imagery, "--split", "files", "--json"])
                .Json.GetProperty("results")[0];
            return (result.GetProperty("accuracy").GetDouble(), result.GetProperty("auc").GetDouble());
        }
    }

    private static void Print(string name, List<(double Accuracy, double Auc)> scores) =>
        Console.WriteLine(
            $"| {name} | {scores.Average(score => score.Accuracy):0.000} | {scores.Min(score => score.Accuracy):0.00}–{scores.Max(score => score.Accuracy):0.00} | "
                + $"{scores.Average(score => score.Auc):0.000} |".Replace("NaN", "", StringComparison.Ordinal)
        );
}
