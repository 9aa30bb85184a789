using System.Text.Json.Nodes;

namespace Mindwire.Devices.Cortex;

/// <summary>
/// Reads Cortex's messages, which differ between its versions. What is absent or of another type is null.
/// </summary>
internal static class CortexJson
{
    public static JsonNode? Get(this JsonNode? node, string name) => (node as JsonObject)?[name];

    public static JsonNode? At(this JsonNode? node, int index) =>
        node is JsonArray items && (uint)index < items.Count ? items[index] : null;

    public static IEnumerable<JsonNode?> Items(this JsonNode? node) => node as JsonArray ?? [];

    public static string? Text(this JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out string? text) ? text : null;

    public static double? Number(this JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out double number) && double.IsFinite(number) ? number : null;

    public static bool? Flag(this JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out bool flag) ? flag : null;

    public static int Code(this JsonNode? problem) => (int)(problem.Get("code").Number() ?? -1);

    public static JsonArray List(IEnumerable<string> items) => new([.. items.Select(item => (JsonNode)item)]);
}
