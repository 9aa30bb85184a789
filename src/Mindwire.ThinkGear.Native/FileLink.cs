using System.Globalization;
using Mindwire.Formats.ThinkGear;

namespace Mindwire.ThinkGear.Native;

/// <summary>A binary capture, or a stream log: hex pairs between times and comments.</summary>
internal sealed class FileLink : ILink
{
    private readonly FileStream _file;
    private readonly bool _isLog;

    public FileLink(string path)
    {
        _file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> start = stackalloc byte[4096];
        start = start[..RandomAccess.Read(_file.SafeFileHandle, start, 0)];
        _isLog = !start.IsEmpty && start.IndexOf(Wire.SyncPair) < 0 && !start.ContainsAnyInRange((byte)0, (byte)8);
    }

    public int Read(byte[] buffer)
    {
        if (!_isLog)
            return _file.Read(buffer);
        int count = 0;
        while (count < buffer.Length && NextPair() is { } value)
            buffer[count++] = value;
        return count;
    }

    public void Dispose() => _file.Dispose();

    private byte? NextPair()
    {
        Span<byte> word = stackalloc byte[2];
        for (int length = 0, next = 0; next >= 0;)
        {
            next = _file.ReadByte();
            if (next == '#')
                SkipLine();
            if (next is > ' ' and not '#')
                word[length++ & 1] = (byte)next;
            else if (length == 2 && byte.TryParse(word, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out byte value))
                return value;
            else
                length = 0;
        }

        return null;
    }

    private void SkipLine()
    {
        while (_file.ReadByte() is >= 0 and not '\n')
            continue;
    }
}
