using System.Text.Json;

namespace Mindwire.Bench;

/// <summary>The emotion table of docs/results.md: GAMEEMO with subjects left out, and mental states from raw EEG.</summary>
internal static class EmotionResults
{
    private static readonly string[] Classifiers = ["knn", "svm-rbf", "emotion-cnn"];

    public static void Run(Bench bench)
    {
        Print(
            bench,
            "GAMEEMO, 7 folds of 4 subjects",
            "emotion/gameemo-band-power.csv",
            "--rows --label GAME --subject SUBJECT --split subjects --folds 7",
            "log+scale"
        );
        Print(
            bench,
            "Muse states, 2 folds of 3 files",
            "emotion/muse-states",
            "--label-from-name --slide 2:0.5",
            "bandpower+log+scale"
        );
    }

    private static void Print(Bench bench, string title, string data, string options, string features)
    {
        string[] args =
        [
            "evaluate",
            bench.Data(data),
            .. options.Split(' '),
            "--json",
            .. Classifiers.Select(name => $"--pipeline={features}+{name}"),
        ];
        foreach (
            (string name, JsonElement result) in Classifiers.Zip(
                bench.Command(args).Json.GetProperty("results").EnumerateArray()
            )
        )
        {
            JsonElement interval = result.GetProperty("intervals").GetProperty("accuracy");
            Console.WriteLine(
                $"| {title} | `{name}` | {result.GetProperty("accuracy").GetDouble():0.00} | {interval.GetProperty("low").GetDouble():0.00}–"
                    + $"{interval.GetProperty("high").GetDouble():0.00} | {interval.GetProperty("chance").GetDouble():0.00} |"
            );
        }
    }
}
