using System.Text.Json;

namespace Mindwire.Tests.Cli;

/// <summary><c>auto</c> on real recordings.</summary>
public class AutoCommandTests
{
    private const string Imagery = "--classes T1=left,T2=right --window 0:3 --band 8:32";

    private static double Score(JsonElement result, string name) => result.GetProperty(name).GetDouble();

    [Theory]
    [InlineData(
        "graz-imagery/sample.gdf",
        "--classes 769=left,770=right --window 0.5:3 --band 8:32",
        "imagery decoder",
        "csp+lda tangent+logistic bandpower+log+lda"
    )]
    [InlineData(
        "emotiv/faces.csv",
        "--rate 128 --label label --trial trial --classes bb,bl,om,fm,neutral",
        "expressions",
        "csp+lda tangent+logistic tangent+lda"
    )]
    [InlineData(
        "muse-p300",
        "--classes 1,2 --window 0:0.8 --band 1:24",
        "evoked",
        "xdawn+tangent+logistic samples+lda"
    )]
    [InlineData("bci2000-speller", "--window 0:0.8 --band 0.5:20", "evoked", "xdawn+tangent+logistic samples+lda")]
    [InlineData(
        "emotion/gameemo-band-power.csv",
        "--rows --label GAME --subject SUBJECT --split subjects --folds 3",
        "table",
        "log+scale+svm-rbf log+scale+lda"
    )]
    public void It_says_what_it_picked_and_keeps_up_with_the_best_fixed_pipeline(
        string data,
        string options,
        string picked,
        string fixedOnes
    )
    {
        JsonElement[] results =
        [
            .. CliRun
                .Of(
                    "evaluate",
                    Repo.Data(data),
                    options,
                    "--json --pipeline auto",
                    fixedOnes.Split(' ').Select(name => $"--pipeline={name}")
                )
                .Json.GetProperty("results")
                .EnumerateArray(),
        ];
        Assert.Contains(picked, results[0].GetProperty("picked").GetString());
        Assert.All(["accuracy", "auc"], name =>
            Assert.InRange(Score(results[0], name), results[1..].Max(result => Score(result, name)) - 0.02, 1)
        );
    }

    [Fact]
    public void It_beats_the_tangent_space_on_imagery_and_a_prior_of_other_people_adds_to_that()
    {
        using var folder = new TempFolder();
        string[] subjects = [.. Directory.GetDirectories(Repo.Data("eegmmidb")).Order()];
        JsonElement own = CliRun.Of("evaluate", subjects, Imagery, "--json").Json.GetProperty("results")[0];
        Assert.InRange(Score(own, "accuracy"), 0.73, 1);
        Assert.InRange(Score(own, "auc"), 0.82, 1);

        // Each half of the subjects gets the other half as its prior.
        double auc = subjects
            .Chunk(5)
            .Average(half =>
            {
                CliRun.Of("train", subjects.Except(half), Imagery, "-o", folder.File("prior.mindwire")).Succeeded();
                return Score(
                    CliRun
                        .Of("evaluate", half, "--json --prior", folder.File("prior.mindwire"))
                        .Json.GetProperty("results")[0],
                    "auc"
                );
            });
        Assert.InRange(auc, Score(own, "auc"), 1);

        Assert.Contains(
            "prior alone",
            CliRun
                .Of("train --prior", folder.File("prior.mindwire"), "-o", folder.File("me.mindwire"))
                .Succeeded()
                .Error
        );
        CliRun.Of("train -o", folder.File("me.mindwire")).Failed(2, "Name the recordings");
    }
}
