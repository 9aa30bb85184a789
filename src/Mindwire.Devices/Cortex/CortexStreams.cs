using System.Text.Json.Nodes;

namespace Mindwire.Devices.Cortex;

/// <summary>
/// The result of a subscription: the columns of each stream that was granted, and why the others were not.
/// </summary>
internal sealed class CortexStreams
{
    private readonly Dictionary<string, string[]> _columns = [];
    private readonly Dictionary<string, CortexException> _refusals = [];

    public CortexStreams(JsonNode? result)
    {
        foreach (JsonNode? granted in result.Get("success").Items())
        {
            _columns[granted.Get("streamName").Text() ?? ""] =
            [
                .. Flatten(granted.Get("cols")).Select(name => name.Text() ?? ""),
            ];
        }

        foreach (JsonNode? refused in result.Get("failure").Items())
        {
            string name = refused.Get("streamName").Text() ?? "";
            _refusals[name] = new CortexException($"the stream {name}", refused);
        }
    }

    public IEnumerable<string> Granted => _columns.Keys;

    public IReadOnlyDictionary<string, CortexException> Refusals => _refusals;

    /// <summary>The names of a stream's values with nested lists opened, or none if it was refused.</summary>
    public string[] Columns(string stream) => _columns.GetValueOrDefault(stream, []);

    /// <summary>A sample's values by their names. Null if the message holds no whole sample of that stream.</summary>
    public Dictionary<string, JsonNode?>? Read(string stream, JsonNode message)
    {
        if (message.Get(stream) is not JsonArray sample)
            return null;
        string[] names = Columns(stream);
        JsonNode?[] values = [.. Flatten(sample)];
        return values.Length < names.Length || names.Length == 0
            ? null
            : names
                .Zip(values)
                .DistinctBy(pair => pair.First, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(pair => pair.First, pair => pair.Second, StringComparer.OrdinalIgnoreCase);
    }

    private static IEnumerable<JsonNode?> Flatten(JsonNode? list) =>
        list.Items().SelectMany(item => item is JsonArray nested ? nested : Enumerable.Repeat(item, 1));
}
