using System.Globalization;

namespace Mindwire.ThinkGear.Native;

/// <summary>A stream log or a data log. One that can no longer be written closes, so that reading carries on.</summary>
internal sealed class LogFile : IDisposable
{
    private StreamWriter? _writer;

    public bool IsOpen => _writer is not null;

    /// <summary>How the vendor starts a line: the seconds since 1970.</summary>
    public static string Stamp() =>
        string.Create(CultureInfo.InvariantCulture, $"{DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 1000m:F3}: ");

    /// <summary>Empties the file and logs to it from now on. With no path, logging stops.</summary>
    public void Open(string? path)
    {
        Dispose();
        if (!string.IsNullOrEmpty(path))
            _writer = new StreamWriter(new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 0));
    }

    /// <summary>Adds the program's own text, and tells whether it was written.</summary>
    public bool Note(bool stamped, string? text)
    {
        if (text is null)
            return false;
        Write(stamped ? Environment.NewLine + Stamp() + text : text);
        Flush();
        return IsOpen;
    }

    public void Write(string text) => Try(text, static (writer, text) => writer.Write(text));

    /// <summary>
    /// Every call that logs ends with this, since programs often exit without freeing their connection.
    /// </summary>
    public void Flush() => Try("", static (writer, _) => writer.Flush());

    public void Dispose()
    {
        _writer?.BaseStream.Dispose();
        _writer = null;
    }

    private void Try(string text, Action<StreamWriter, string> work)
    {
        try
        {
            if (_writer is not null)
                work(_writer, text);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            Dispose();
        }
    }
}
