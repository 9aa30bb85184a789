using System.Text.Json;
using Mindwire.Devices;
using Mindwire.Signals;
using Mindwire.Studio.Live;

namespace Mindwire.Tests.Studio;

public sealed class ScopeTests
{
    // The page grades a contact as good from 0.7, and as fair from 0.35.
    [Theory]
    [InlineData(0, 0.7, 1)]
    [InlineData(1, 0.35, 0.69)]
    [InlineData(51, 0.35, 0.69)]
    [InlineData(200, 0, 0.34)]
    public async Task Only_a_poor_signal_of_0_is_good_contact(byte poorSignal, double least, double most)
    {
        using var folder = new TempFolder();
        byte[] second = [.. ThinkGearBytes.Summary(poorSignal), .. ThinkGearBytes.Ramp(0, 512)];
        File.WriteAllBytes(folder.File("capture.bin"), [.. second, .. second]);
        await using SignalSource source = await Sources.OpenAsync(
            $"thinkgear:{folder.File("capture.bin")}",
            new() { Speed = double.PositiveInfinity, BlockSize = 128 }
        );
        var tabs = new Tabs();
        Tab tab = tabs.Open();
        var scope = new Scope(source.Layout);
        await foreach (SampleBlock block in source.ReadAsync())
            scope.Show(block, arrived: 1000.0 * block.FirstSample, tabs);

        byte[] last = [];
        while (tab.Outbox.TryRead(out (byte[] Bytes, bool IsText) message))
            last = message.IsText ? message.Bytes : last;
        Assert.InRange(JsonElement.Parse(last).GetProperty("quality")[0].GetDouble(), least, most);
    }
}
