using System.Text.Json;

namespace Mindwire.Devices.Connector;

/// <summary>
/// Finds the JSON objects in a stream of bytes, however it is cut into reads. Programs end their objects with CR, LF
/// or nothing, and binary packets may stand between them, so whatever is no object is skipped.
/// </summary>
internal sealed class JsonSplitter
{
    /// <summary>The bytes of the longest object that is read. The protocol's own stay below 2,000.</summary>
    public const int Longest = 4096;

    private readonly byte[] _buffer = new byte[Longest];
    private int _count;

    /// <summary>The bytes that have come since the last whole object.</summary>
    public long Unused { get; private set; }

    /// <summary>Takes the next bytes, and gives the objects that they complete.</summary>
    public List<JsonElement> Add(ReadOnlySpan<byte> bytes)
    {
        List<JsonElement> objects = [];
        while (!bytes.IsEmpty)
        {
            int taken = Math.Min(bytes.Length, Longest - _count);
            bytes[..taken].CopyTo(_buffer.AsSpan(_count));
            bytes = bytes[taken..];
            Unused += taken;
            ReadOnlySpan<byte> rest = Split(_buffer.AsSpan(0, _count + taken), objects);
            rest.CopyTo(_buffer);
            _count = rest.Length;
        }

        return objects;
    }

    /// <summary>Collects the whole objects, and returns the start of an unfinished one.</summary>
    private ReadOnlySpan<byte> Split(ReadOnlySpan<byte> bytes, List<JsonElement> objects)
    {
        while (bytes.IndexOf((byte)'{') is >= 0 and int start)
        {
            bytes = bytes[start..];
            int? length = Measure(bytes);
            if (length is null && bytes.Length < Longest)
                return bytes;
            if (length is > 0 and int whole)
            {
                objects.Add(JsonElement.Parse(bytes[..whole]));
                bytes = bytes[whole..];
                Unused = bytes.Length;
            }
            else
            {
                bytes = bytes[1..];
            }
        }

        return [];
    }

    /// <summary>
    /// The length of the object at the start: 0 where it is not JSON, and null where it is unfinished.
    /// </summary>
    private static int? Measure(ReadOnlySpan<byte> bytes)
    {
        var reader = new Utf8JsonReader(bytes, isFinalBlock: false, default);
        try
        {
            while (reader.Read())
            {
                // An escape that is half a character would otherwise throw later, when a key is looked up.
                if (reader.ValueIsEscaped)
                    reader.GetString();
                if (reader is { TokenType: JsonTokenType.EndObject, CurrentDepth: 0 })
                    return (int)reader.BytesConsumed;
            }

            return null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return 0;
        }
    }
}
