using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Mindwire.Tests.Devices.Connector;

/// <summary>One end of a loopback connection, as plain text in which each character is a byte.</summary>
internal sealed class TextSocket(TcpClient client) : IDisposable
{
    public const string Authorisation =
        """{"appName":"Old game","appKey":"0123456789abcdef0123456789abcdef01234567"}""";
    public const string Authorised = "{\"isAuthorized\":true}\r";
    public const string RawJson = """{"enableRawOutput": true, "format": "Json"}""";

    public const string Summary =
        """{"eSense":{"attention":53,"meditation":47},"eegPower":{"delta":16777215,"theta":192141,"lowAlpha":104988,"""
        + "\"highAlpha\":12357,\"lowBeta\":15869,\"highBeta\":23037,\"lowGamma\":8339,\"highGamma\":0},"
        + "\"poorSignalLevel\":26}\r";

    /// <summary>After this, a test that hangs fails.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly StreamReader _reader = new(
        client.GetStream(),
        Encoding.Latin1,
        detectEncodingFromByteOrderMarks: false
    );
    private readonly CancellationTokenSource _hung = new(Patience);

    /// <summary>Connects as an existing program does.</summary>
    public static TextSocket To(IPEndPoint address)
    {
        var client = new TcpClient(address.AddressFamily) { NoDelay = true };
        client.Connect(address);
        return new TextSocket(client);
    }

    public static string Raw(params IEnumerable<int> counts) =>
        string.Concat(counts.Select(count => FormattableString.Invariant($"{{\"rawEeg\":{count}}}\r")));

    public void Send(string text) => client.GetStream().Write(Encoding.Latin1.GetBytes(text));

    /// <summary>Sends a request to the bridge, and waits for the reply to an authorisation behind it.</summary>
    public async Task AskAsync(string request)
    {
        Send(request + Authorisation);
        Assert.Equal(Authorised, await ReadThroughAsync("\r"));
    }

    public async Task<string> ReadAsync(int count)
    {
        char[] text = new char[count];
        return new string(text, 0, await _reader.ReadBlockAsync(text, _hung.Token));
    }

    public async Task ExpectAsync(string text) => Assert.Equal(text, await ReadAsync(text.Length));

    public async Task<string> ReadThroughAsync(string end)
    {
        string text = "";
        while (!text.EndsWith(end, StringComparison.Ordinal) && await ReadAsync(1) is [char next])
            text += next;
        return text;
    }

    /// <summary>Whatever comes until the other end closes; nothing where it resets the connection.</summary>
    public async Task<string> ReadToEndAsync()
    {
        try
        {
            return await _reader.ReadToEndAsync(_hung.Token);
        }
        catch (IOException)
        {
            return "";
        }
    }

    public void Dispose()
    {
        _reader.Dispose();
        _hung.Dispose();
        client.Dispose();
    }
}
