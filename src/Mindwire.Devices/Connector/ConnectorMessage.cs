using System.Buffers;
using System.Buffers.Binary;
using System.Text.Json;
using Mindwire.Formats.ThinkGear;

namespace Mindwire.Devices.Connector;

/// <summary>One thing that a ThinkGear Connector tells a program. Every part is optional.</summary>
/// <param name="Values">What comes from the headset.</param>
internal readonly record struct ConnectorMessage(ThinkGearPacket Values)
{
    private static readonly string[] BandKeys =
    [
        "delta",
        "theta",
        "lowAlpha",
        "highAlpha",
        "lowBeta",
        "highBeta",
        "lowGamma",
        "highGamma",
    ];

    public static ConnectorMessage Scanning { get; } =
        new(new() { PoorSignal = ThinkGearPacket.NoContact }) { IsScanning = true };

    public bool? IsAuthorized { get; init; }

    /// <summary>Whether the Connector is without a headset.</summary>
    public bool IsScanning { get; init; }

    /// <summary>Reads an object. Unknown keys, and values of the wrong type, are passed over.</summary>
    public static ConnectorMessage Read(JsonElement json)
    {
        JsonElement senses = Member(json, "eSense"),
            powers = Member(json, "eegPower"),
            status = Member(json, "status");
        var values = new ThinkGearPacket
        {
            Raw = (short?)Whole(json, "rawEeg", short.MinValue, short.MaxValue),
            BlinkStrength = Level(json, "blinkStrength"),
            PoorSignal = Level(json, "poorSignalLevel"),
            Attention = Level(senses, "attention") is { } attention ? new ESense(attention) : null,
            Meditation = Level(senses, "meditation") is { } meditation ? new ESense(meditation) : null,
            Bands = BandKeys.Any(key => Number(powers, key) is not null)
                ? ThinkGearBands.From([.. BandKeys.Select(key => Number(powers, key) ?? 0)])
                : null,
        };
        return new ConnectorMessage(values)
        {
            IsAuthorized = Flag(json, "isAuthorized"),
            IsScanning =
                status.ValueKind == JsonValueKind.String
                && (status.ValueEquals("scanning") || status.ValueEquals("notscanning")),
        };
    }

    /// <summary>A member of an object; undefined where there is none.</summary>
    public static JsonElement Member(JsonElement json, string key) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty(key, out JsonElement value) ? value : default;

    public static bool? Flag(JsonElement json, string key) =>
        Member(json, key) is { ValueKind: JsonValueKind.True or JsonValueKind.False } value ? value.GetBoolean() : null;

    /// <summary>
    /// Writes one object and a CR. The keys are in the Connector's order, since some programs count on it.
    /// </summary>
    public void WriteJson(IBufferWriter<byte> output)
    {
        using (var json = new Utf8JsonWriter(output))
        {
            json.WriteStartObject();
            if (IsAuthorized is bool isAuthorized)
                json.WriteBoolean("isAuthorized", isAuthorized);
            WriteGroup(
                json,
                "eSense",
                [("attention", Values.Attention?.Value), ("meditation", Values.Meditation?.Value)]
            );
            if (Values.Bands is { } bands)
                WriteGroup(json, "eegPower", [.. BandKeys.Select((key, band) => (key, (float?)bands[band]))]);
            WriteNumber(json, "poorSignalLevel", Values.PoorSignal);
            WriteNumber(json, "rawEeg", Values.Raw);
            WriteNumber(json, "blinkStrength", Values.BlinkStrength);
            if (IsScanning)
                json.WriteString("status", "scanning");
            json.WriteEndObject();
        }

        output.Write("\r"u8);
    }

    /// <summary>
    /// Writes a sync pair and rows. Unlike the serial link, the binary mode has no length and no checksum.
    /// </summary>
    public void WriteBinary(IBufferWriter<byte> output)
    {
        output.Write(Wire.SyncPair);
        WriteRow(output, Wire.PoorSignal, Values.PoorSignal);
        WriteRow(output, Wire.Attention, Values.Attention?.Value);
        WriteRow(output, Wire.Meditation, Values.Meditation?.Value);
        WriteRow(output, Wire.BlinkStrength, Values.BlinkStrength);
        if (Values.Raw is short raw)
            output.Write<byte>([Wire.Raw, 2, (byte)(raw >> 8), (byte)raw]);
        if (Values.Bands is not { } bands)
            return;
        output.Write<byte>([Wire.FloatBands, ThinkGearBands.Count * sizeof(float)]);
        for (int band = 0; band < ThinkGearBands.Count; band++)
        {
            BinaryPrimitives.WriteSingleBigEndian(output.GetSpan(sizeof(float)), bands[band]);
            output.Advance(sizeof(float));
        }
    }

    private static float? Number(JsonElement json, string key) =>
        Member(json, key) is { ValueKind: JsonValueKind.Number } value
        && value.TryGetSingle(out float number)
        && float.IsFinite(number)
            ? number
            : null;

    private static int? Whole(JsonElement json, string key, int least, int most) =>
        Number(json, key) is float number ? (int)Math.Clamp(MathF.Round(number), least, most) : null;

    private static byte? Level(JsonElement json, string key) => (byte?)Whole(json, key, 0, byte.MaxValue);

    private static void WriteGroup(Utf8JsonWriter json, string name, (string Key, float? Value)[] members)
    {
        if (members.All(member => member.Value is null))
            return;
        json.WriteStartObject(name);
        foreach ((string key, float? value) in members)
            WriteNumber(json, key, value);
        json.WriteEndObject();
    }

    // As a double, a whole number is written with all its digits and no exponent.
    private static void WriteNumber(Utf8JsonWriter json, string key, float? value)
    {
        if (value is float number && float.IsFinite(number))
            json.WriteNumber(key, (double)number);
    }

    private static void WriteRow(IBufferWriter<byte> output, byte code, byte? value)
    {
        if (value is byte level)
            output.Write<byte>([code, level]);
    }
}
