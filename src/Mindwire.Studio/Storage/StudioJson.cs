using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Mindwire.Formats;

namespace Mindwire.Studio.Storage;

/// <summary>The JSON of messages and of the data folder's files, each of which carries a version.</summary>
internal static class StudioJson
{
    private const int Version = 1;

    public static JsonSerializerOptions Options { get; } =
        new(JsonSerializerDefaults.Web)
        {
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            ReadCommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
        };

    private static JsonSerializerOptions Readable { get; } =
        new(Options)
        {
            WriteIndented = true,
            Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };

    public static void Write<T>(string path, T value)
    {
        JsonObject json = JsonSerializer.SerializeToNode(value, Options)!.AsObject();
        json.Insert(0, "version", Version);
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, json, Readable));
    }

    /// <exception cref="MindwireException">The file is damaged, or from a newer Mindwire.</exception>
    public static T Read<T>(string path)
    {
        try
        {
            string text = File.ReadAllText(path);
            if (JsonSerializer.Deserialize<Versioned>(text, Options)?.Version > Version)
                throw new MindwireException($"{path} is from a newer Mindwire. Update Mindwire to open it.");
            return JsonSerializer.Deserialize<T>(text, Options) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            long line = (error.LineNumber ?? 0) + 1;
            string place = error.Path is { Length: > 1 } at ? $"line {line}, at {at}" : $"line {line}";
            throw new MindwireException(
                $"{path} has a mistake or lacks a field near {place}. Mend it, or delete the file.",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new MindwireException($"{path} cannot be read: {error.Message} Check its permissions.", error);
        }
    }

    private sealed record Versioned(int Version = StudioJson.Version);
}
