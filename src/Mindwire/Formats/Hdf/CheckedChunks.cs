using PureHDF.VOL.Native;

namespace Mindwire.Formats.Hdf;

/// <summary>The chunks of one array. PureHDF asks its cache for each before it allocates the size that the index claims.</summary>
internal sealed class CheckedChunks(InputFile file) : IReadingChunkCache
{
    private readonly SimpleReadingChunkCache _cache = new();

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
        _cache.GetChunk(chunkIndex, () => Load(chunkIndex, chunkReader));

    private Memory<byte> Load(ulong index, Func<Memory<byte>> reader)
    {
        file.Require(HdfInternals.StoredBytes(reader, index) <= (ulong)file.Length, HdfStructure.Oversized);
        return reader();
    }
}
