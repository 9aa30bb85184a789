using System.Text.Json;
using Mindwire.Devices;
using Mindwire.Studio;

namespace Mindwire.Tests.Studio;

/// <summary>The studio with a damaged data folder, and with a Cortex that refuses or stalls.</summary>
public sealed class StudioFaultTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_whose_folder_vanishes_leaves_the_studio_working()
    {
        // At this speed the run gets no sample, so its file is to be deleted.
        StudioServer server = await StartAsync(new() { Speed = 1e-6, Cortex = StudioClient.NoCortex });
        using StudioClient page = await JoinAsync(server, "sim:imagery", "P01");
        await page.PostAsync("runs/start", new { protocol = "faces" });
        Directory.Move(_folder.File("signals/P01"), _folder.File("moved"));

        await page.PostAsync("disconnect").WaitAsync(Patience);
        Assert.Contains("no folder", (await StateAsync(server)).GetProperty("problem").GetString());
        await page.PostAsync("connect", new { source = "sim:imagery" });
        await server.DisposeAsync();
    }

    [Fact]
    public async Task One_damaged_run_hides_no_other()
    {
        await using StudioServer server = await StartAsync();
        using StudioClient page = await JoinAsync(server, "sim:imagery", "P01");
        Directory.CreateDirectory(_folder.File("signals/P01"));
        File.WriteAllText(_folder.File("signals/P01/P01-001.json"), "{");
        File.WriteAllText(
            _folder.File("signals/P01/P01-002.json"),
            """{ "file": "", "name": "Good", "description": "", "kind": "faces", "protocol": "", "simulated": true }"""
        );
        File.WriteAllText(_folder.File("signals/P01/P01-001.bdf"), "");
        File.WriteAllText(_folder.File("signals/P01/P01-002.bdf"), "");

        JsonElement state = await StateAsync(server);
        Assert.Contains("P01-001.json", state.GetProperty("problem").GetString());
        Assert.Equal(
            "Good",
            Assert.Single(state.GetProperty("recordings").EnumerateArray()).GetProperty("name").GetString()
        );
    }

    [Theory]
    [InlineData("null")]
    [InlineData("""{ "input": "blink", "action": "jump" }""")]
    public async Task A_bad_mapping_in_the_settings_is_named_at_the_start(string mapping)
    {
        File.WriteAllText(_folder.File("studio.json"), $$"""{ "mappings": [{{mapping}}] }""");
        Assert.Contains("studio.json", (await Assert.ThrowsAsync<MindwireException>(() => StartAsync())).Message);

        File.Delete(_folder.File("studio.json"));
        await using StudioServer mended = await StartAsync();
    }

    [Fact]
    public async Task A_start_that_fails_or_is_cancelled_frees_the_data_folder()
    {
        Directory.CreateDirectory(_folder.File("protocols/faces.json"));
        Assert.Contains("faces.json", (await Assert.ThrowsAsync<MindwireException>(() => StartAsync())).Message);
        Directory.Delete(_folder.File("protocols/faces.json"));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            StudioServer.StartAsync(new() { DataFolder = _folder.Path }, new CancellationToken(canceled: true))
        );

        await using StudioServer server = await StartAsync();
        await server.DisposeAsync();
    }

    [Fact]
    public async Task A_profile_that_cannot_be_made_gives_its_cause_and_the_headset_back()
    {
        await using var cortex = new CortexEmulator();
        cortex.Errors["setupProfile"] = new(-32000, "No internet.");
        await using StudioServer server = await StartAsync(new() { Cortex = cortex.Options });
        using StudioClient page = await JoinAsync(server, "cortex:");

        Assert.Contains("No internet", await page.TryAsync("train/emotiv", new { profile = "me", action = "push" }));
        Assert.Equal(JsonValueKind.Object, (await StateAsync(server)).GetProperty("source").ValueKind);
    }

    [Fact]
    public async Task A_training_outlasts_the_withdrawal_of_somebody_else_but_holds_up_no_exit()
    {
        await using var cortex = new CortexEmulator { Ignores = "training" };
        await using StudioServer server = await StartAsync(
            new() { Cortex = cortex.Options with { ReplyTimeout = TimeSpan.FromMinutes(1) } }
        );
        using StudioClient page = await JoinAsync(server, "cortex:", "P02", "P01");
        Task training = page.TryAsync("train/emotiv", new { profile = "me", action = "push" });
        while (!training.IsCompleted && !cortex.Calls.Contains("training start"))
            await Task.Delay(10);

        await page.PostAsync("participants/withdraw", new { id = "P02" });
        Assert.Equal(JsonValueKind.Object, (await StateAsync(server)).GetProperty("training").ValueKind);

        cortex.Calls.Clear();
        await server.DisposeAsync();
        await training;
        Assert.DoesNotContain(cortex.Calls, call => call.StartsWith("createSession", StringComparison.Ordinal));
    }

    /// <summary>Connects a source and adds participants, of whom the last takes part.</summary>
    private static async Task<StudioClient> JoinAsync(StudioServer server, string source, params string[] participants)
    {
        var page = new StudioClient(server);
        await page.PostAsync("connect", new { source });
        foreach (string id in participants)
        {
            await page.PostAsync(
                "participants/add",
                new
                {
                    id,
                    consent = true,
                    answers = new { },
                }
            );
        }

        return page;
    }

    private static async Task<JsonElement> StateAsync(StudioServer server)
    {
        using var page = new StudioClient(server);
        await page.OpenSocketAsync();
        return await page.NextAsync("state");
    }

    private Task<StudioServer> StartAsync(SourceOptions? sources = null) =>
        StudioServer.StartAsync(
            new() { DataFolder = _folder.Path, Sources = sources ?? new() { Cortex = StudioClient.NoCortex } }
        );
}
