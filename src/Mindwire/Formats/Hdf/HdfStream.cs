using System.Runtime.CompilerServices;

namespace Mindwire.Formats.Hdf;

/// <summary>The file as PureHDF sees it. A loop or a recursion without end fails at one of its reads.</summary>
internal sealed class HdfStream(InputFile file, HdfStructure structure) : Stream
{
    private readonly byte[] _page = new byte[4096];
    private long _pageStart;
    private long _pageEnd;
    private long _jumpedTo;
    private long _readsLeft = 100_000 + (16 * file.Length);

    /// <summary>
    /// While links or attributes are looked up, this is given the position of each that lies in a heap. Nothing else
    /// then starts with a jump and a read of one byte.
    /// </summary>
    public Action<long>? CheckHeapEntry { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get; set; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        file.Require(--_readsLeft > 0 && RuntimeHelpers.TryEnsureSufficientExecutionStack(), HdfStructure.Circular);
        if (buffer.Length >= _page.Length || Position > Length - buffer.Length)
        {
            file.Read(Position, buffer);
        }
        else
        {
            if (Position < _pageStart || Position + buffer.Length > _pageEnd)
            {
                (_pageStart, _pageEnd) = (Position, Math.Min(Position + _page.Length, Length));
                file.Read(_pageStart, _page.AsSpan(0, (int)(_pageEnd - _pageStart)));
            }

            _page.AsSpan((int)(Position - _pageStart), buffer.Length).CopyTo(buffer);
        }

        // This signature is the only notice that a heap of strings is about to be loaded.
        if (buffer.SequenceEqual("GCOL"u8))
            structure.CheckStringHeap(Position);
        if (buffer.Length == 1 && Position == _jumpedTo)
            CheckHeapEntry?.Invoke(Position);
        Position += buffer.Length;
        return buffer.Length;
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        long from = origin switch
        {
            SeekOrigin.Begin => 0,
            SeekOrigin.Current => Position,
            _ => Length,
        };
        Position = from + offset;
        _jumpedTo = Position;
        return Position;
    }

    public override void Flush() => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
