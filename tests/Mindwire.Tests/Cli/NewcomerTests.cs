using Mindwire.Formats;

namespace Mindwire.Tests.Cli;

/// <summary>The slips of a first day, and what the command says to them.</summary>
public sealed class NewcomerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public NewcomerTests() => RecordingFile.Write(Run, Make.Run(1));

    private string Run => _folder.File("run.edf");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("convert")]
    [InlineData("denoise --notch 20")]
    public void Only_an_export_is_replaced_without_asking(string command)
    {
        (string recorded, string foreign) = (_folder.File("recorded.bdf"), _folder.File("foreign.csv"));
        CliRun.Of("record --source sim:mindwave --speed max --seconds 1 -o", recorded).Succeeded();
        File.WriteAllText(foreign, "TP9,AF7\n1,2\n");
        foreach (string original in (string[])[recorded, foreign])
        {
            byte[] before = File.ReadAllBytes(original);
            CliRun.Of(command, Run, original).Failed(1, "may be an original", "--overwrite");
            Assert.Equal(before, File.ReadAllBytes(original));
            CliRun.Of(command, Run, original, "--overwrite").Succeeded();
            CliRun.Of(command, Run, original).Succeeded();
            Assert.Equal(6, RecordingFile.Read(original).Info.Layout.Channels.Count);
        }
    }

    [Theory]
    [InlineData("evaluate RUN --classes left=a,right=b", 1, "--classes a=left,b=right")]
    [InlineData("evaluate RUN --channel E1", 2, "Did you mean --channels?")]
    [InlineData("evaluate RUN --report r.pdf", 2, ".html")]
    [InlineData("convert RUN", 2, "argument OUT")]
    [InlineData("control me.mindwire RUN --source sim:imagery", 2, "--source replay:")]
    [InlineData("control me.mindwire --source sim:imagery --json", 2, "--output json")]
    [InlineData("spell --model me.mindwire --test RUN --band 1:10", 2, "its own")]
    public void A_slip_gets_its_remedy(string line, int code, string remedy) =>
        CliRun.Of(line.Split(' ').Select(word => word == "RUN" ? Run : word)).Failed(code, remedy);

    [Theory]
    [InlineData("--rate 250", "states its own, here 100 Hz")]
    [InlineData("--label foo", "are for tables")]
    [InlineData("--shuffle-labels", "labels were shuffled")]
    public void An_option_that_does_less_or_more_than_it_seems_gets_a_warning(string option, string warning)
    {
        Assert.DoesNotContain(warning, CliRun.Of("evaluate", Run, "--pipeline csp+lda").Succeeded().Error);
        Assert.Contains(warning, CliRun.Of("evaluate", Run, "--pipeline csp+lda", option).Succeeded().Error);
    }

    [Fact]
    public void A_model_in_the_wrong_place_is_called_one()
    {
        string model = _folder.File("me.mindwire");
        CliRun.Of("train", Run, "--window -1:1.5 --pipeline csp+lda -o", model).Succeeded();
        CliRun.Of("evaluate", model).Failed(1, "is a model");
        CliRun
            .Of("spell --model", model, "--test", Run)
            .Failed(1, "A speller needs", "at most 2 s", "windows of 2.5 s");
        CliRun.Of("control", model, "--source sim:imagery --map c=click").Failed(2, "names c", "a, b, neutral");
    }

    [Fact]
    public void Auto_names_the_band_that_it_gives_imagery() =>
        Assert.Contains("band 8-32 Hz", CliRun.Of("evaluate", Run, "--window 0:1.5").Succeeded().Out);

    [Fact]
    public void Too_few_trials_in_a_table_point_to_its_columns()
    {
        CliRun.Of("evaluate", Repo.Data("emotiv/faces.csv"), "--rate 128").Failed(1, "bb (1)", "--trial");
        CliRun
            .Of("evaluate", Repo.Data("emotion/gameemo-band-power.csv"), "--rows --label GAME --subject SUBJECT")
            .Failed(1, "Subject ", "--split subjects");
    }

    [Fact]
    public void Markers_of_one_moment_are_no_classes() =>
        Assert.Contains(
            "same moment",
            CliRun.Of("evaluate", Repo.Data("graz-imagery/sample.gdf"), "--pipeline csp+lda").Succeeded().Error
        );

    [Fact]
    public void Help_is_also_a_word() =>
        Assert.Equal(CliRun.Of("evaluate --help"), CliRun.Of("help evaluate").Succeeded());
}
