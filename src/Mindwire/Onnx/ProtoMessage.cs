using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace Mindwire.Onnx;

/// <summary>One message in the wire format of Protocol Buffers, built a field at a time.</summary>
internal sealed class ProtoMessage
{
    private const int VarintType = 0;
    private const int BytesType = 2;
    private const int Fixed32Type = 5;

    private readonly ArrayBufferWriter<byte> _bytes = new();

    public ReadOnlySpan<byte> Bytes => _bytes.WrittenSpan;

    public ProtoMessage Whole(int field, long value)
    {
        Tag(field, VarintType);
        Varint(value);
        return this;
    }

    public ProtoMessage Real(int field, float value)
    {
        Tag(field, Fixed32Type);
        BinaryPrimitives.WriteSingleLittleEndian(_bytes.GetSpan(sizeof(float)), value);
        _bytes.Advance(sizeof(float));
        return this;
    }

    public ProtoMessage Text(int field, string value) => Raw(field, Encoding.UTF8.GetBytes(value));

    public ProtoMessage Child(int field, ProtoMessage value) => Raw(field, value.Bytes);

    public ProtoMessage Raw(int field, ReadOnlySpan<byte> value)
    {
        Tag(field, BytesType);
        Varint(value.Length);
        _bytes.Write(value);
        return this;
    }

    private void Tag(int field, int type) => Varint((field << 3) | type);

    private void Varint(long value)
    {
        ulong rest = unchecked((ulong)value);
        for (; rest >= 0x80; rest >>= 7)
            _bytes.Write([(byte)((rest & 0x7F) | 0x80)]);
        _bytes.Write([(byte)rest]);
    }
}
