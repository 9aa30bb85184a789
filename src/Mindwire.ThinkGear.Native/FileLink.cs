using Mindwire.Formats;
using Mindwire.Formats.ThinkGear;

namespace Mindwire.ThinkGear.Native;

/// <summary>A binary capture or a stream log, as fast as it is asked for.</summary>
internal sealed class FileLink : ILink
{
    private readonly InputFile _file;
    private readonly IEnumerator<ReadOnlyMemory<byte>> _pieces;
    private ReadOnlyMemory<byte> _rest;

    public FileLink(string path)
    {
        _file = new InputFile(path, new ReadOptions());
        try
        {
            _pieces = new CaptureFile(_file).ReadAll().GetEnumerator();
        }
        catch (MindwireException)
        {
            _file.Dispose();
            throw;
        }
    }

    public int Read(byte[] buffer)
    {
        while (_rest.IsEmpty && _pieces.MoveNext())
            _rest = _pieces.Current;
        int count = Math.Min(_rest.Length, buffer.Length);
        _rest[..count].CopyTo(buffer);
        _rest = _rest[count..];
        return count;
    }

    public void Dispose()
    {
        _pieces.Dispose();
        _file.Dispose();
    }
}
