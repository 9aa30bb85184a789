using System.IO.Compression;
using PureHDF.Filters;

namespace Mindwire.Formats.Hdf;

/// <summary>
/// PureHDF's deflate filter, except that it stops at the size of the chunk. The original inflates whatever comes.
/// PureHDF has one table of filters for the process, so this must serve every sound file as the original does.
/// </summary>
internal sealed class BoundedDeflate : IH5Filter
{
    // Room for what the filters before it add to a chunk, such as a checksum.
    private const int Slack = 1024;

    private readonly DeflateFilter _original = new();

    public ushort FilterId => _original.FilterId;

    public string Name => _original.Name;

    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
            return _original.Filter(info);
        using var stream = new ZLibStream(new MemoryStream(info.Buffer.ToArray()), CompressionMode.Decompress);
        var chunk = new byte[info.ChunkSize + Slack];
        int count = stream.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false);
        if (count == chunk.Length)
            throw new InvalidDataException("a compressed chunk holds more than it claims");
        return chunk.AsMemory(0, count);
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        _original.GetParameters(chunkDimensions, typeSize, options);
}
