using System.Net;
using System.Net.Sockets;

namespace Mindwire.Tests.Devices.Connector;

/// <summary>A ThinkGear Connector on a free loopback port, whose every byte the test writes.</summary>
internal sealed class ConnectorEmulator : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public ConnectorEmulator() => _listener.Start();

    public string Address => $"connector:{_listener.LocalEndpoint}";

    /// <summary>Takes the next program through its two requests, with this reply between them.</summary>
    public async Task<TextSocket> AcceptAsync(string reply = TextSocket.Authorised)
    {
        var program = new TextSocket(await _listener.AcceptTcpClientAsync().WaitAsync(TextSocket.Patience));
        Assert.Matches("""^\{"appName":"Mindwire","appKey":"[0-9a-f]{40}"\}$""", await program.ReadThroughAsync("}"));
        program.Send(reply);
        if (!reply.Contains("false", StringComparison.Ordinal))
            await program.ExpectAsync("""{"enableRawOutput":true,"format":"Json"}""");
        return program;
    }

    public void Dispose() => _listener.Dispose();
}
