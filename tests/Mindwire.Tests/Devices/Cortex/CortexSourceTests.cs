using Mindwire.Devices.Cortex;
using Mindwire.Signals;

namespace Mindwire.Tests.Devices.Cortex;

public sealed class CortexSourceTests
{
    [Theory]
    [InlineData(false, "Session limit on this device")]
    [InlineData(true, "The stream is unavailable")]
    public async Task Without_raw_EEG_the_free_streams_work_and_the_licence_is_explained(bool isLicensed, string words)
    {
        await using var cortex = new CortexEmulator
        {
            IsLicensed = isLicensed,
            RefusedStreams = { "eeg" },
            Interleaves = true,
        };
        await using (CortexRun run = await CortexRun.OpenAsync(cortex))
        {
            await cortex.PowersAsync(0);
            await cortex.SampleAsync("com", 0, "push", 0.376);
            await cortex.PowersAsync(3);
            await run.DrainAsync();
            Assert.Equal((8, 70), (run.Source.Layout.SampleRate, run.Source.Layout.Channels.Count));
            Assert.Equal([(0, 69f), (3, 72f)], run.Frames.Select(frame => (frame.Number, frame.Values[^1])));
            Assert.Equal([new Detection("push", 0.376, false)], run.Readings<Detection>());
            Assert.All([words, "A paid licence"], part => Assert.Contains(part, run.Readings<Notice>()[0].Message));
        }

        Assert.Equal("updateSession close", cortex.Calls.Last());
    }

    [Fact]
    public async Task A_discovered_headset_is_waited_for()
    {
        await using var cortex = new CortexEmulator { Status = null, ConnectsAfter = TimeSpan.FromSeconds(3) };
        await using CortexRun run = await CortexRun.OpenAsync(cortex, address: "cortex:epocplus-3b9a1234");
        Assert.Equal($"cortex:{CortexEmulator.Headset}", run.Source.Name);
        Assert.Equal(
            ["controlDevice refresh", "controlDevice connect"],
            cortex.Calls.Where(call => call.StartsWith("control", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task What_cannot_be_opened_is_named_with_what_there_is()
    {
        await using var cortex = new CortexEmulator
        {
            Status = "discovered",
            ConnectsAfter = null,
            Profiles = { "me" },
        };
        CortexOptions brief = cortex.Options with { HeadsetTimeout = TimeSpan.Zero };
        Assert.Contains(
            $"no headset INSIGHT-1. It has {CortexEmulator.Headset}",
            await Failure(brief, "cortex:INSIGHT-1")
        );
        Assert.Contains("did not connect", await Failure(brief));
        cortex.Status = "connected";
        Assert.Contains("The profiles are me", await Failure(brief with { Profile = "you" }));
        cortex.RefusedStreams.UnionWith(["pow", "com", "fac"]);
        Assert.Contains("The stream is unavailable", await Failure(brief));
        Assert.Equal(2, cortex.Calls.Count(call => call == "updateSession close"));

        async Task<string> Failure(CortexOptions options, string address = "cortex:") =>
            (
                await Assert.ThrowsAnyAsync<MindwireException>(() => CortexRun.OpenAsync(cortex, options, address))
            ).Message;
    }

    [Fact]
    public async Task A_profile_is_loaded_for_the_run_and_then_freed()
    {
        await using var cortex = new CortexEmulator { Profiles = { "me", "old" }, LoadedProfile = "old" };
        await using (await CortexRun.OpenAsync(cortex, cortex.Options with { Profile = "me" }))
            Assert.Equal("me", cortex.LoadedProfile);
        Assert.Null(cortex.LoadedProfile);
    }

    [Fact]
    public async Task A_marker_needs_a_record_and_comes_back_with_the_EEG()
    {
        await using var cortex = new CortexEmulator { IsLicensed = true };
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await Assert.ThrowsAsync<CortexException>(() => run.Source.MarkAsync("early"));
        Assert.Equal("record-1", await run.Source.StartRecordAsync("run"));
        await run.Source.MarkAsync("cue");
        await run.Source.StopRecordAsync();
        await cortex.EegAsync(1);
        await cortex.EegAsync(4, new { value = 7 }, new { label = $"by {CortexEmulator.Token}" });
        await run.DrainAsync();
        Assert.Equal(
            [new Marker(0, "cue"), new Marker(4, "7"), new Marker(4, "by [hidden]")],
            run.Blocks.SelectMany(block => block.Markers)
        );
    }

    [Fact]
    public async Task Silence_in_the_middle_of_a_command_is_reported_and_the_same_session_goes_on()
    {
        await using var cortex = new CortexEmulator { IsLicensed = true };
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await cortex.EegAsync(0);
        await cortex.SampleAsync("com", 0, "push", 0.9);
        await run.DrainAsync();
        cortex.OnSubscribed = (_, _) => cortex.EegAsync(1);
        await run.UntilAsync(() => run.Frames.Length > 1);
        Assert.Contains("stopped sending", run.Readings<LinkChange>()[0].Message);
        Assert.True(run.Readings<LinkChange>()[^1].IsLive);
        Assert.True(run.Frames[1].Number > 128);
        Assert.Equal("session-1", cortex.SessionId);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_lost_socket_or_session_is_made_anew_behind_a_gap(bool dropsSocket)
    {
        await using var cortex = new CortexEmulator { IsLicensed = true };
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await cortex.EegAsync(0);
        await run.DrainAsync();
        cortex.OnSubscribed = (_, _) => cortex.EegAsync(1);
        if (dropsSocket)
            cortex.Drop();
        else
            await cortex.WarnAsync(1, new { sessionId = cortex.SessionId, behavior = "Cortex closed the session." });
        await run.UntilAsync(() => run.Readings<LinkChange>().Length > 0, movesClock: false);
        await run.UntilAsync(() => run.Frames.Length > 1);
        Assert.Contains(
            dropsSocket ? "closed the connection" : "closed the session",
            run.Readings<LinkChange>()[0].Message
        );
        Assert.True(run.Frames[1].Number > 1);
        Assert.Equal("session-2", cortex.SessionId);
    }

    [Fact]
    public async Task Reconnecting_in_vain_does_not_use_up_the_licence()
    {
        await using var cortex = new CortexEmulator { IsLicensed = true };
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await run.DrainAsync();
        cortex.RefusedStreams.Add("eeg");
        cortex.Drop();
        await run.UntilAsync(() =>
            run.Readings<LinkChange>().Any(change => change.Message.Contains("stream eeg", StringComparison.Ordinal))
        );
        await run.PassAsync(seconds: 30);
        Assert.Equal("session-2", cortex.SessionId);
    }

    [Fact]
    public async Task A_headset_that_comes_back_at_another_rate_is_not_mixed_in()
    {
        await using var cortex = new CortexEmulator { IsLicensed = true };
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await run.DrainAsync();
        (cortex.Rate, cortex.OnSubscribed) = (256, (_, _) => cortex.EegAsync(1));
        cortex.Drop();
        await run.UntilAsync(() =>
            run.Readings<LinkChange>().Any(change => change.Message.Contains("another rate", StringComparison.Ordinal))
        );
        Assert.Empty(run.Frames);
    }
}
