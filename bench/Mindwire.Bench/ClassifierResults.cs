using System.Text.Json;

namespace Mindwire.Bench;

/// <summary>The table of docs/results.md: each classifier on band powers plain, behind wavelets, and behind genetic selection.</summary>
internal static class ClassifierResults
{
    private const string Features = "bandpower+log+scale";

    public static void Run(Bench bench)
    {
        string[][] sets =
        [
            [
                bench.Data("emotiv/faces.csv"),
                .. "--rate 128 --label label --trial trial --classes bb,bl,om,fm,neutral".Split(' '),
            ],
            [
                .. Directory.GetDirectories(bench.Data("eegmmidb")).Order(),
                .. "--classes T1=left,T2=right --window 0:3 --band 8:32 --channels FC3,FC4,C5,C3,C1,Cz,C2,C4,C6,CP3,CP1,CPz,CP2,CP4".Split(
                    ' '
                ),
            ],
        ];
        foreach (string classifier in "lda logistic svm-linear svm-rbf knn tree gaussian mlp".Split(' '))
        {
            string[] pipelines =
            [
                $"{Features}+{classifier}",
                $"wavelet+{Features}+{classifier}",
                $"{Features}+ga:population=20,generations=15+{classifier}",
            ];
            IEnumerable<JsonElement> results = sets.SelectMany(set =>
                bench
                    .Command(["evaluate", .. set, "--json", .. pipelines.Select(pipeline => $"--pipeline={pipeline}")])
                    .Json.GetProperty("results")
                    .EnumerateArray()
            );
            Console.WriteLine(
                $"| `{classifier}` | {string.Join(" | ", results.Select(result => $"{result.GetProperty("accuracy").GetDouble():0.00}"))} |"
            );
        }
    }
}
