namespace Mindwire.Tests.Cli;

public class FeatureTableTests
{
    [Fact]
    public void Neighbouring_rows_of_a_block_do_not_leak_into_its_score()
    {
        // With rows shuffled across folds, the same pipeline scores 0.96.
        CliRun run = CliRun.Of(
            "evaluate",
            Repo.Data("emotiv/band-power-left-right.csv"),
            "--rows --label Values --pipeline log+scale+knn --json"
        );
        var result = run.Json.GetProperty("results")[0];
        Assert.InRange(result.GetProperty("accuracy").GetDouble(), 0.25, 0.42);
        Assert.Equal(36, result.GetProperty("subjects")[0].GetProperty("trials").GetInt32());
        Assert.False(result.GetProperty("beatsChance").GetBoolean());
    }
}
