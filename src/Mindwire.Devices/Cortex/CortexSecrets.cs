using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace Mindwire.Devices.Cortex;

/// <summary>
/// Takes the client secret and the tokens out of all that Cortex sends, before anything else sees it.
/// </summary>
internal sealed class CortexSecrets
{
    private const string TokenKey = "cortexToken";

    private ImmutableHashSet<string> _secrets = [];

    public void Add(string secret) => ImmutableInterlocked.Update(ref _secrets, known => known.Add(secret));

    /// <summary>Cleans a message in place. Only the token in the result of an authorisation is left.</summary>
    public void Clean(JsonNode? message)
    {
        string? token = message.Get("result").Get(TokenKey).Text();
        if (!string.IsNullOrEmpty(token))
            Add(token);
        Visit(message);
        if (token is not null)
            message!["result"]![TokenKey] = token;
    }

    private static void Replace(JsonNode node, string text)
    {
        if (node.Parent is JsonArray items)
            items[node.GetElementIndex()] = text;
        else if (node.Parent is JsonObject members)
            members[node.GetPropertyName()] = text;
    }

    private void Visit(JsonNode? node)
    {
        if (node is JsonArray items)
        {
            for (int i = 0; i < items.Count; i++)
                Visit(items[i]);
        }
        else if (node is JsonObject members)
        {
            for (int i = members.Count - 1; i >= 0; i--)
            {
                (string name, JsonNode? value) = members.GetAt(i);
                if (Hide(name) == name)
                    Visit(value);
                else
                    members.RemoveAt(i);
            }
        }
        else if (node.Text() is { } text && Hide(text) is var hidden && hidden != text)
        {
            Replace(node!, hidden);
        }
    }

    private string Hide(string text) =>
        _secrets.Aggregate(text, (rest, secret) => rest.Replace(secret, "[hidden]", StringComparison.Ordinal));
}
