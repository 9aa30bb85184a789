using Mindwire.Formats.ThinkGear;

namespace Mindwire.Tests.Support;

internal static class ThinkGearBytes
{
    public static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", ""));

    public static byte[] Of(params IEnumerable<ThinkGearPacket> packets)
    {
        var room = new byte[ThinkGearWriter.MostBytes];
        return [.. packets.SelectMany(packet => room[..ThinkGearWriter.Write(packet, room)])];
    }

    /// <summary>Raw packets whose values count up.</summary>
    public static byte[] Ramp(int first, int count) =>
        Of(Enumerable.Range(first, count).Select(i => new ThinkGearPacket { Raw = (short)i }));

    public static byte[] Summary(byte poorSignal = 0, byte attention = 60) =>
        Of(
            new ThinkGearPacket
            {
                PoorSignal = poorSignal,
                Bands = new(8, 7, 6, 5, 4, 3, 2, 1),
                Attention = new(attention),
                Meditation = new(attention),
            }
        );

    /// <summary>The count that a sample in microvolts came from.</summary>
    public static int Counts(float microvolts) => (int)Math.Round(microvolts / 0.2197265625);

    public static List<ThinkGearPacket> Parse(byte[] bytes, ThinkGearParser? parser = null, Func<int>? readSize = null)
    {
        parser ??= new();
        List<ThinkGearPacket> packets = [];
        for (int at = 0; at < bytes.Length;)
        {
            ReadOnlySpan<byte> read = bytes.AsSpan(at, Math.Min(bytes.Length - at, readSize?.Invoke() ?? int.MaxValue));
            at += read.Length;
            while (parser.TryRead(ref read, out ThinkGearPacket packet))
                packets.Add(packet);
        }

        while (parser.TryReadRest(out ThinkGearPacket packet))
            packets.Add(packet);
        return packets;
    }
}
