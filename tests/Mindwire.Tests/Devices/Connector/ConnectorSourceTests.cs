using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;
using Mindwire.Devices;
using Mindwire.Devices.Connector;
using Mindwire.Formats.ThinkGear;
using Mindwire.Signals;
using static Mindwire.Tests.Devices.Connector.TextSocket;

namespace Mindwire.Tests.Devices.Connector;

public sealed class ConnectorSourceTests : IDisposable
{
    private const string Binary = "\u00AA\u00AA\u0002\0\u0004{\u0005\"\u00AA\u00AA\u0081 {\r{\"";

    private readonly ConnectorEmulator _connector = new();
    private readonly FakeTimeProvider _clock = new();
    private readonly Notes _notes = new();

    public void Dispose() => _connector.Dispose();

    [Fact]
    public async Task JSON_is_read_behind_binary_packets_in_every_form()
    {
        Task<SignalSource> opening = OpenAsync(_clock);
        using TextSocket program = await _connector.AcceptAsync(Binary);
        program.Send(
            Binary
                + Summary
                + """{"rawEeg":-38}{"rawEeg":12.0,"rawEegMulti":{"ch1":3}}"""
                + "\n{\"mentalEffort\":1.5}\r\n{\"rawEeg\":\"x\"}\r{\"raw"
        );
        await using SignalSource source = await opening;
        program.Send("Eeg\":2.047e3}\r");

        List<SampleBlock> blocks = await ReadAsync(source, frames: 3);
        Assert.Equal((512, "Fp1"), (source.Layout.SampleRate, source.Layout.Channels[0].Name));
        Assert.Equal(
            FedSource.Frames(-38, 12, 2047).Frames.ToArray(),
            blocks.SelectMany(block => block.Frames.ToArray())
        );
        Assert.Contains("poor signal 26", Assert.Single(Readings<ContactQuality>(blocks)).Problem);
    }

    [Fact]
    public async Task Only_the_Connectors_own_blinks_count()
    {
        int[] hump =
        [
            .. new int[200],
            .. Enumerable.Range(0, 100).Select(i => (int)(900 * Math.Sin(Math.PI * i / 100))),
            .. new int[200],
        ];
        var detector = new BlinkDetector();
        Assert.Single(hump, count => detector.Add((short)count) > 0);

        Task<SignalSource> opening = OpenAsync(_clock);
        using TextSocket program = await _connector.AcceptAsync();
        program.Send("{\"poorSignalLevel\":0}\r" + Raw(hump) + "{\"blinkStrength\":51}\r" + Raw(0));
        await using SignalSource source = await opening;
        Assert.Equal(
            new Detection("blink", 0.2, true),
            Assert.Single(Readings<Detection>(await ReadAsync(source, hump.Length + 1)))
        );
    }

    [Fact]
    public async Task A_Connector_without_raw_or_authorisation_gives_a_frame_for_each_summary()
    {
        Task<SignalSource> opening = OpenAsync(TimeProvider.System);
        using TextSocket program = await _connector.AcceptAsync(reply: "");
        program.Send(Summary + """{"eSense":{"attention":80.0}}{"eegPower":{"delta":0.5}}{"poorSignalLevel":0}""");
        await using SignalSource source = await opening;

        List<SampleBlock> blocks = await ReadAsync(source, frames: 2);
        Assert.Equal(1, source.Layout.SampleRate);
        Assert.Equal([0, 80, 47, 0.5f, 0, 0, 0, 0, 0, 0, 0], blocks[^1].Frames[11..].ToArray());
        Assert.Contains(new Meter("attention", 0.8), Readings<Meter>(blocks));
        Assert.Contains("no raw samples", await _notes.NextAsync());
    }

    [Theory]
    [InlineData(Authorised, "stays silent")]
    [InlineData(Binary, "not the JSON")]
    [InlineData("{\"poorSignalLevel\":200,\"status\":\"scanning\"}\r", "finds no headset")]
    [InlineData("{\"poorSignalLevel\":200}\r", "finds no headset")]
    [InlineData("{\"isAuthorized\":false}\r", "refuses Mindwire")]
    public async Task A_Connector_that_delivers_nothing_gets_a_message(string reply, string expected)
    {
        Task<SignalSource> opening = OpenAsync(_clock);
        using TextSocket program = await _connector.AcceptAsync(reply);
        bool scans = reply.Contains("200", StringComparison.Ordinal);
        if (scans)
            Assert.Contains("looking for a headset", await _notes.NextAsync());
        if (!reply.Contains("false", StringComparison.Ordinal))
            _clock.Advance(TimeSpan.FromSeconds(scans ? 20 : 4));
        Assert.Contains(expected, (await Assert.ThrowsAsync<MindwireException>(() => opening)).Message);
    }

    [Fact]
    public async Task An_absent_Connector_gets_a_message()
    {
        // The port stays ours, but nothing listens on it.
        using var unused = new Socket(AddressFamily.InterNetwork, SocketType.Stream, default);
        unused.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        MindwireException error = await Assert.ThrowsAsync<MindwireException>(() =>
            Sources.OpenAsync($"connector:{unused.LocalEndPoint}")
        );
        Assert.Contains($"No ThinkGear Connector answers at {unused.LocalEndPoint}. Start it", error.Message);
    }

    [Theory]
    [InlineData(true, "broke off")]
    [InlineData(false, "stays silent")]
    public async Task A_lost_connection_is_made_again_and_leaves_a_gap(bool closes, string expected)
    {
        Task<SignalSource> opening = OpenAsync(TimeProvider.System);
        using TextSocket first = await _connector.AcceptAsync();
        first.Send(Raw(1, 2, 3));
        await using SignalSource source = await opening;
        Task<List<SampleBlock>> reading = ReadAsync(source, frames: 5);
        if (closes)
            first.Dispose();
        using TextSocket second = await _connector.AcceptAsync();
        second.Send(Raw(4, 5));

        List<SampleBlock> blocks = await reading;
        Assert.Contains(Readings<LinkChange>(blocks), change =>
            !change.IsLive && change.Message.Contains(expected, StringComparison.Ordinal)
        );
        Assert.True(Readings<LinkChange>(blocks).Last().IsLive);
        Assert.True(blocks.Where(block => !block.Frames.IsEmpty).ElementAt(1).FirstSample > 3);
    }

    [Theory]
    [InlineData("", "127.0.0.1:13854")]
    [InlineData("lab-pc", "lab-pc:13854")]
    [InlineData(":4000", "127.0.0.1:4000")]
    [InlineData("[::1]:4000", "[::1]:4000")]
    public void Addresses_are_completed(string typed, string expected) =>
        Assert.Equal(expected, ConnectorAddress.Parse(typed).ToString());

    [Theory]
    [InlineData("4000")]
    [InlineData("pc:0")]
    [InlineData("pc:65536")]
    [InlineData("pc:")]
    [InlineData("a b:1")]
    public void A_wrong_address_gets_the_form(string typed) =>
        Assert.Contains(
            "connector:HOST:PORT",
            Assert.Throws<MindwireException>(() => ConnectorAddress.Parse(typed)).Message
        );

    /// <summary>The blocks up to the one that completes so many frames.</summary>
    internal static async Task<List<SampleBlock>> ReadAsync(SignalSource source, int frames)
    {
        using var hung = new CancellationTokenSource(Patience);
        List<SampleBlock> blocks = [];
        await foreach (SampleBlock block in source.ReadAsync(hung.Token))
        {
            blocks.Add(block);
            frames -= block.Frames.Length / source.Layout.Channels.Count;
            if (frames <= 0)
                break;
        }

        return blocks;
    }

    private static IEnumerable<T> Readings<T>(List<SampleBlock> blocks) =>
        blocks.SelectMany(block => block.Readings).OfType<T>();

    private Task<SignalSource> OpenAsync(TimeProvider clock) =>
        Sources
            .OpenAsync(_connector.Address, new SourceOptions { Clock = clock, Progress = _notes })
            .WaitAsync(Patience);
}
