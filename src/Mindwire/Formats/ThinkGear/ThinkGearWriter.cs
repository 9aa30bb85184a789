using System.Buffers.Binary;

namespace Mindwire.Formats.ThinkGear;

/// <summary>Writes packets as a NeuroSky headset sends them.</summary>
public static class ThinkGearWriter
{
    /// <summary>Room for any packet.</summary>
    public const int MostBytes = Wire.MostPacket;

    /// <summary>
    /// Writes one packet and returns its length. Band powers go as 24-bit integers where that loses nothing, and
    /// otherwise as floats.
    /// </summary>
    /// <exception cref="ArgumentException">The destination is too short.</exception>
    public static int Write(in ThinkGearPacket packet, Span<byte> destination)
    {
        var rows = new Rows(stackalloc byte[Wire.MostPayload]);
        rows.AddByte(Wire.Battery, packet.Battery);
        rows.AddByte(Wire.PoorSignal, packet.PoorSignal);
        rows.AddByte(Wire.HeartRate, packet.HeartRate);
        if (packet.Bands is { } bands)
            rows.AddBands(bands);
        rows.AddByte(Wire.Attention, packet.Attention?.Value);
        rows.AddByte(Wire.Meditation, packet.Meditation?.Value);
        rows.AddByte(Wire.Raw8Bit, packet.Raw8Bit);
        rows.AddByte(Wire.RawMarker, packet.RawMarker);
        rows.AddByte(Wire.BlinkStrength, packet.BlinkStrength);
        rows.AddWord(Wire.Raw, packet.Raw);
        rows.AddWord(Wire.BeatInterval, packet.BeatInterval);
        if (packet.Dongle is { } status)
            rows.AddDongle(status, packet.HeadsetId);

        ReadOnlySpan<byte> payload = rows.Payload;
        int length = Wire.HeaderBytes + payload.Length + 1;
        if (destination.Length < length)
            throw new ArgumentException($"The packet needs {Words.Count(length, "byte")}.", nameof(destination));
        Wire.SyncPair.CopyTo(destination);
        destination[2] = (byte)payload.Length;
        payload.CopyTo(destination[Wire.HeaderBytes..]);
        destination[length - 1] = Wire.Checksum(payload);
        return length;
    }

    private ref struct Rows(Span<byte> room)
    {
        private readonly Span<byte> _room = room;
        private int _length;

        public readonly ReadOnlySpan<byte> Payload => _room[.._length];

        public void AddByte(byte code, byte? value)
        {
            if (value is { } present)
                Start(code, 1)[0] = present;
        }

        public void AddWord(byte code, int? value)
        {
            if (value is { } present)
                BinaryPrimitives.WriteUInt16BigEndian(Start(code, 2), (ushort)present);
        }

        public void AddBands(ThinkGearBands bands)
        {
            bool whole = true;
            for (int band = 0; band < ThinkGearBands.Count; band++)
                whole &= bands[band] is >= 0 and <= ThinkGearBands.Most && float.IsInteger(bands[band]);
            int size = whole ? 3 : 4;
            Span<byte> value = Start(whole ? Wire.IntegerBands : Wire.FloatBands, size * ThinkGearBands.Count);
            for (int i = 0; i < value.Length; i++)
            {
                int bits = whole ? (int)bands[i / size] : BitConverter.SingleToInt32Bits(bands[i / size]);
                value[i] = (byte)(bits >> (8 * (size - 1 - (i % size))));
            }
        }

        public void AddDongle(DongleStatus status, ushort? headset)
        {
            if (status is DongleStatus.Idle or DongleStatus.Searching)
                AddByte(Wire.DongleStandby, (byte)(status - DongleStatus.Idle));
            else if (headset is null)
                Start((byte)(Wire.DongleLinked + (int)status), 0);
            else
                AddWord((byte)(Wire.DongleLinked + (int)status), headset);
        }

        private Span<byte> Start(byte code, int count)
        {
            _room[_length++] = code;
            if (code >= Wire.FirstLongCode)
                _room[_length++] = (byte)count;
            _length += count;
            return _room.Slice(_length - count, count);
        }
    }
}
