using System.Text.Json;
using Mindwire.Devices.Simulation;
using Mindwire.Evaluation;
using Mindwire.Pipelines;
using Mindwire.Trials;

namespace Mindwire.Tests.Evaluation;

public class EyeCheckTests
{
    [Fact]
    public void It_fires_where_people_looked_at_the_cue()
    {
        CliRun run = CliRun.Of(
            "evaluate",
            Directory.GetDirectories(Repo.Data("eegmmidb")),
            "--classes T1,T2 --window 0:3 --band 8:32 --pipeline csp+lda --json"
        );
        JsonElement eyes = run.Json.GetProperty("eyeCheck");
        Assert.Equal("F7 and F8", eyes.GetProperty("channels").GetString());
        Assert.InRange(eyes.GetProperty("auc").GetDouble(), 0.75, 0.95);
        Assert.Contains("Eye movement rivals", run.Error);
    }

    [Fact]
    public void It_stays_quiet_for_a_simulated_subject_who_only_blinks()
    {
        var trials = new TrialOptions
        {
            Classes = [new("left", "left"), new("right", "right")],
            Preprocessing = Make.Trials.Preprocessing,
        };
        EvaluationResult result = Evaluator.Evaluate(
            Make.Subject(Enumerable.Range(1, 6).Select(seed => SimulatedImagery.Record(20, seed))),
            trials,
            [Pipeline.Parse("csp+lda")]
        );
        Assert.InRange(result.EyeCheck!.Auc.Value, 0.3, 0.65);
        Assert.Empty(result.Warnings);
        Assert.Null(Evaluator.Evaluate(Make.Subject(Make.Run(1)), Make.Trials, [Pipeline.Parse("csp+lda")]).EyeCheck);
    }
}
