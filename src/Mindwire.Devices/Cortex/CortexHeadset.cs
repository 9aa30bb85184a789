using System.Text.Json.Nodes;

namespace Mindwire.Devices.Cortex;

/// <summary>A headset that Cortex knows of.</summary>
/// <param name="Id">Such as <c>EPOCPLUS-3B9A1234</c>. Its source is <c>cortex:</c> and this.</param>
/// <param name="Status"><c>discovered</c>, <c>connecting</c> or <c>connected</c>.</param>
/// <param name="ConnectedBy"><c>dongle</c>, <c>bluetooth</c> or <c>usb cable</c>.</param>
/// <param name="SampleRate">Of its EEG in Hz, where Cortex tells it.</param>
/// <param name="Sensors">The names of its electrodes, where Cortex tells them.</param>
public sealed record CortexHeadset(
    string Id,
    string Status,
    string ConnectedBy,
    double? SampleRate,
    IReadOnlyList<string> Sensors
)
{
    internal bool IsConnected => Status == "connected";

    internal static CortexHeadset? From(JsonNode? json) =>
        json.Get("id").Text() is { } id
            ? new(
                id,
                json.Get("status").Text() ?? "",
                json.Get("connectedBy").Text() ?? "",
                json.Get("settings").Get("eegRate").Number() is >= 1 and <= 65536 and var rate ? rate : null,
                [.. json.Get("sensors").Items().Select(sensor => sensor.Text()).OfType<string>()]
            )
            : null;
}
