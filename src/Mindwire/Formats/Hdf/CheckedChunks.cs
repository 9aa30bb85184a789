using PureHDF.VOL.Native;

namespace Mindwire.Formats.Hdf;

/// <summary>
/// The chunks of one array. PureHDF asks its cache for each before it allocates the size that the index claims.
/// </summary>
internal sealed class CheckedChunks(InputFile file) : IReadingChunkCache
{
    private readonly SimpleReadingChunkCache _cache = new();

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
        _cache.GetChunk(chunkIndex, () => HdfInternals.LoadChunk(chunkReader, chunkIndex, CheckSize));

    private void CheckSize(ulong bytes) => file.Require(bytes <= (ulong)file.Length, HdfStructure.Oversized);
}
