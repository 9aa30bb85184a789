using System.Text;
using System.Text.Json;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Cli;

public sealed class CortexCommandTests
{
    [Fact]
    public async Task Training_creates_accepts_turns_on_and_saves()
    {
        await using var cortex = new CortexEmulator { Interleaves = true };
        CliRun run = CliRun.Of("profile --profile me --train neutral,RotateLeft --rounds 2 --json", cortex.Arguments);
        Assert.Equal(
            [2, 2],
            run.Json.GetProperty("actions").EnumerateArray().Select(action => action.GetProperty("accepted").GetInt32())
        );
        Assert.Contains("Now think \"rotateLeft\"", run.Error);
        Assert.Equal(["neutral", "rotateLeft"], cortex.ActiveActions);
        Assert.Equal(
            (4, 4),
            (
                cortex.Calls.Count(call => call == "training accept"),
                cortex.Calls.Count(call => call == "setupProfile save")
            )
        );
        Assert.DoesNotContain("createSession active", cortex.Calls);
        Assert.Contains(
            "Now hold \"smile\"",
            CliRun.Of("profile --profile me --train smile --expressions", cortex.Arguments).Succeeded().Error
        );
        Assert.Equal(
            "me",
            Assert
                .Single(CliRun.Of("profile --json", cortex.Arguments).Json.GetProperty("profiles").EnumerateArray())
                .GetString()
        );
    }

    [Fact]
    public async Task A_failed_or_mistyped_training_saves_nothing()
    {
        await using var cortex = new CortexEmulator { TrainingFails = true };
        CliRun.Of("profile --profile me --train fly", cortex.Arguments).Failed(1, "fly", "push");
        CliRun.Of("profile --train push", cortex.Arguments).Failed(2, "--profile");
        CliRun.Of("profile --profile me", cortex.Arguments).Failed(2, "--train");
        Assert.Empty(cortex.Calls);
        CliRun.Of("profile --profile me --train push", cortex.Arguments).Failed(1, "No training succeeded");
        Assert.DoesNotContain(cortex.Calls, call => call is "training accept" or "setupProfile save");
    }

    [Fact]
    public async Task A_command_is_passed_on_and_let_go_when_the_samples_stop()
    {
        await using var cortex = new CortexEmulator();
        cortex.OnSubscribed = async (_, _) =>
        {
            cortex.OnSubscribed = null;
            await cortex.PowersAsync(0);
            await cortex.SampleAsync("com", 0, "push", 0.8);
        };
        JsonElement[] lines = CliRun
            .Of("control --source cortex: --output json --seconds 2", cortex.Arguments)
            .JsonLines;
        Assert.Equal(
            0.8,
            Assert
                .Single(lines, line => line.GetProperty("command").GetString() == "push")
                .GetProperty("confidence")
                .GetDouble()
        );
        Assert.Equal(
            ("neutral", "signal-lost"),
            (lines[^1].GetProperty("command").GetString(), lines[^1].GetProperty("status").GetString())
        );
    }

    [Theory]
    [InlineData("run.bdf")]
    [InlineData("run.csv")]
    public async Task A_recording_holds_the_EEG_and_no_secret(string name)
    {
        using var folder = new TempFolder();
        await using var cortex = new CortexEmulator { IsLicensed = true };
        cortex.OnSubscribed = async (_, _) =>
        {
            await cortex.WarnAsync(26, $"Renew {CortexEmulator.Secret}");
            for (int n = 0; n < 200; n++)
                await cortex.EegAsync(n, n == 5 ? [new { label = CortexEmulator.Token }] : []);
        };
        CliRun run = CliRun
            .Of("record --source cortex: --seconds 1 -o", folder.File(name), cortex.Arguments)
            .Succeeded();
        string all = run.Out + run.Error + Encoding.Latin1.GetString(File.ReadAllBytes(folder.File(name)));
        Assert.All([CortexEmulator.Secret, CortexEmulator.Token], secret => Assert.DoesNotContain(secret, all));
        Assert.Contains("Renew [hidden]", run.Error);
        JsonElement info = CliRun.Of("info --json", folder.File(name)).Json;
        Assert.Equal(
            (128, 84),
            (info.GetProperty("samples").GetInt32(), info.GetProperty("channels").GetArrayLength())
        );
        Recording recording = RecordingFile.Read(folder.File(name));
        Assert.Equal(4300.25, recording.Frames.Span[84 + 1], 0.01);
    }
}
