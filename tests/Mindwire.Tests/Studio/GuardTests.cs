using System.Net;
using System.Net.WebSockets;
using Mindwire.Studio;

namespace Mindwire.Tests.Studio;

public sealed class GuardTests : IAsyncLifetime
{
    private readonly TempFolder _folder = new();
    private StudioServer _server = null!;
    private StudioClient _page = null!;

    private string Data => _folder.File("data");

    public async ValueTask InitializeAsync() =>
        _page = new StudioClient(
            _server = await StudioServer.StartAsync(
                new()
                {
                    DataFolder = Data,
                    Sources = new() { Cortex = StudioClient.NoCortex },
                }
            )
        );

    public async ValueTask DisposeAsync()
    {
        _page.Dispose();
        await _server.DisposeAsync();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("/api/disconnect", null, null, true, HttpStatusCode.OK)]
    [InlineData("/api/disconnect", null, null, false, HttpStatusCode.Unauthorized)]
    [InlineData("/API/disconnect", null, null, false, HttpStatusCode.Unauthorized)]
    [InlineData("/api/disconnect?token=", null, null, false, HttpStatusCode.Unauthorized)]
    [InlineData("/api/disconnect", "Host", "rebound.example:PORT", true, HttpStatusCode.Forbidden)]
    [InlineData("/api/disconnect", "Host", "localhost:1", true, HttpStatusCode.Forbidden)]
    [InlineData("/api/disconnect", "Host", "localhost:PORT", true, HttpStatusCode.OK)]
    [InlineData("/api/disconnect", "Origin", "http://elsewhere.example", true, HttpStatusCode.Forbidden)]
    [InlineData("/api/disconnect", "Origin", "http://127.0.0.1:1", true, HttpStatusCode.Forbidden)]
    [InlineData("/api/disconnect", "Origin", "null", true, HttpStatusCode.Forbidden)]
    [InlineData("/api/disconnect", "Origin", "http://127.0.0.1:PORT", true, HttpStatusCode.OK)]
    public async Task The_API_needs_the_token_the_host_and_the_origin(
        string path,
        string? header,
        string? value,
        bool withToken,
        HttpStatusCode expected
    )
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = new StringContent("{}") };
        request.Headers.Authorization = new("Bearer", withToken ? _page.Token : new string('0', _page.Token.Length));
        if (header is not null)
            request.Headers.Add(header, value!.Replace("PORT", $"{_server.Address.Port}"));
        Assert.Equal(expected, (await _page.Http.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task The_socket_and_the_report_need_them_too()
    {
        using StudioClient foreign = new(_server),
            guessing = new(_server);
        await Assert.ThrowsAsync<WebSocketException>(() => foreign.OpenSocketAsync(origin: "http://elsewhere.example"));
        await Assert.ThrowsAsync<WebSocketException>(() => guessing.OpenSocketAsync(token: "guess"));
        Assert.Equal(HttpStatusCode.Unauthorized, (await _page.Http.GetAsync("/api/report/imagery")).StatusCode);
    }

    [Fact]
    public async Task The_page_holds_no_token_and_may_load_only_its_own_files()
    {
        using HttpResponseMessage page = await _page.Http.GetAsync("/");
        Assert.DoesNotContain(_page.Token, await page.Content.ReadAsStringAsync());
        Assert.Contains("default-src 'none'", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal("127.0.0.1", _server.Address.Host);
        Assert.Equal(HttpStatusCode.NotFound, (await _page.Http.GetAsync("/..%2Fstudio.json")).StatusCode);
    }

    [Theory]
    [InlineData("../out")]
    [InlineData("..")]
    [InlineData("a/b")]
    [InlineData("a\\b")]
    [InlineData("con")]
    [InlineData("P01\n")]
    [InlineData("")]
    public async Task No_name_leads_out_of_the_data_folder(string name)
    {
        File.WriteAllText(_folder.File("out.json"), "{}");
        Assert.Contains(
            "ID has 1 to 32",
            await _page.TryAsync(
                "participants/add",
                new
                {
                    id = name,
                    consent = true,
                    answers = new { },
                }
            )
        );
        Assert.Contains("no participant", await _page.TryAsync("participants/withdraw", new { id = name }));
        await _page.PostAsync(
            "participants/add",
            new
            {
                id = "P01",
                consent = true,
                answers = new { },
            }
        );
        Assert.Contains("no recording", await _page.TryAsync("runs/delete", new { file = name }));
        Assert.Contains("no protocol", await _page.TryAsync("runs/start", new { protocol = name }));
        Assert.Equal([Data, _folder.File("out.json")], Directory.GetFileSystemEntries(_folder.Path).Order());
    }

    [Fact]
    public async Task Nonsense_ends_only_its_own_request_or_socket()
    {
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await _page.Http.PostAsync($"/api/use?token={_page.Token}", new StringContent("{\"kind\": 7}"))).StatusCode
        );
        using var babbler = new StudioClient(_server);
        await babbler.OpenSocketAsync();
        await babbler.SendAsync(new string('x', 10_000));
        await Assert.ThrowsAsync<WebSocketException>(() => babbler.NextAsync("pong"));
        await _page.OpenSocketAsync();
        Assert.False((await _page.NextAsync("state")).GetProperty("desktop").GetBoolean());
    }

    [Fact]
    public async Task Each_start_has_its_own_token_folder_and_port()
    {
        Assert.Contains(
            "any other studio",
            (
                await Assert.ThrowsAsync<MindwireException>(() => StudioServer.StartAsync(new() { DataFolder = Data }))
            ).Message
        );
        CliRun
            .Of("studio --no-browser --port", $"{_server.Address.Port}", "--data", _folder.File("other"))
            .Failed(1, "--port");
        await using StudioServer other = await StudioServer.StartAsync(new() { DataFolder = _folder.File("other") });
        Assert.NotEqual(_server.Address.Fragment, other.Address.Fragment);
    }
}
