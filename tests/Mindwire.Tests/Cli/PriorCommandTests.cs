using System.Text.Json;
using Mindwire.Devices.Simulation;
using Mindwire.Formats;
using Mindwire.Signals;
using Mindwire.Tests.Decoding;

namespace Mindwire.Tests.Cli;

/// <summary><c>--prior</c> beside other options, on simulated recordings.</summary>
public sealed class PriorCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public PriorCommandTests() => PriorTests.Others.Save(Prior);

    private string Prior => _folder.File("prior.mindwire");

    private string Mine => _folder.File("me.mindwire");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void One_trial_of_a_class_beside_many_gives_the_prior_alone()
    {
        Recording run = SimulatedImagery.Record(6, 1);
        Marker[] surplus = [.. run.Info.Markers.Where(marker => marker.Label == "right").Skip(1)];
        string file = Write(run.With(info => info with { Markers = [.. info.Markers.Except(surplus)] }));
        Assert.Contains("prior alone", CliRun.Of("train", file, "--prior", Prior, "-o", Mine).Succeeded().Error);
        CliRun.Of("train", file, "--classes left,rihgt=right --prior", Prior, "-o", Mine).Failed(1, "no marker rihgt");
    }

    [Fact]
    public void The_prior_alone_must_suit_the_pipeline_and_the_headset()
    {
        CliRun.Of("train --pipeline csp+lda --prior", Prior, "-o", Mine).Failed(1, "Only the pipeline auto");
        string file = Write(Make.Run(1).With(info => info with { Markers = [] }));
        CliRun.Of("train", file, "--prior", Prior, "-o", Mine).Failed(1, "The prior needs them all");
    }

    [Fact]
    public void A_pipeline_beside_auto_runs_self_paced_on_the_trials_that_it_was_scored_on()
    {
        string file = Write(SimulatedImagery.Record(8, 2));
        string SelfPaced(params object[] more)
        {
            JsonElement json = CliRun.Of(["evaluate", file, "--json --self-paced --pipeline csp+lda", .. more]).Json;
            return json.GetProperty("results")[0].GetProperty("selfPaced").ToString();
        }

        Assert.Equal(
            SelfPaced("--classes left,right --window 0.5:3.5 --band 8:32"),
            SelfPaced("--pipeline auto --prior", Prior)
        );
    }

    private string Write(Recording run)
    {
        string path = _folder.File("run.bdf");
        RecordingFile.Write(path, run);
        return path;
    }
}
