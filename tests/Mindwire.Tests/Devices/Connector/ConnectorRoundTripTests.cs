using Microsoft.Extensions.Time.Testing;
using Mindwire.Devices;
using Mindwire.Devices.Connector;
using Mindwire.Formats.ThinkGear;
using Mindwire.Signals;

namespace Mindwire.Tests.Devices.Connector;

public sealed class ConnectorRoundTripTests
{
    [Fact]
    public async Task A_capture_comes_through_the_bridge_and_the_source_unchanged()
    {
        await using SignalSource replay = await Sources.OpenAsync(
            $"replay:{Repo.Data("thinkgear/short/streamLog.txt")}",
            new SourceOptions { Speed = double.PositiveInfinity }
        );
        List<SampleBlock> sent = await replay.ReadAsync().ToListAsync();

        var clock = new FakeTimeProvider();
        var source = new FedSource(replay.Layout);
        using var bridge = new ConnectorBridge(0, clock);
        Task serving = bridge.ServeAsync(source);
        Task<ConnectorSource> opening = ConnectorSource.OpenAsync(
            bridge.Address.ToString(),
            new SourceOptions { Clock = clock }
        );
        Assert.True(SpinWait.SpinUntil(() => bridge.Clients.Any(client => client.WantsRaw), TextSocket.Patience));
        sent.ForEach(source.Add);
        source.End();

        await using ConnectorSource connector = await opening.WaitAsync(TextSocket.Patience);
        List<SampleBlock> received = await ConnectorSourceTests.ReadAsync(connector, frames: 16_896);
        await serving;
        Assert.Equal(
            sent.SelectMany(block => block.Frames.ToArray()),
            received.SelectMany(block => block.Frames.ToArray())
        );
        Assert.Equal(Blinks(sent), Blinks(received));

        static int Blinks(List<SampleBlock> blocks) =>
            blocks.SelectMany(block => block.Markers).Count(marker => marker.Label == ThinkGearFrame.BlinkLabel);
    }
}
