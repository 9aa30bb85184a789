using Mindwire.Formats.ThinkGear;

namespace Mindwire.ThinkGear.Native;

/// <summary>
/// What one id stands for. Its methods give the vendor's result codes, and need <see cref="Gate"/> held.
/// </summary>
internal sealed class Connection : IDisposable
{
    private const int AllPackets = -1;

    // So that a long file does not keep the program's own calls waiting.
    private const int PacketsInAutoRead = 512;

    private ILink? _link;
    private PacketReader? _reader;
    private Thread? _autoReader;

    public Lock Gate { get; } = new();

    public LogFile StreamLog { get; } = new();

    public LogFile DataLog { get; } = new();

    public LatestValues Values { get; } = new();

    public int Connect(string? name, int baud, StreamFormat format)
    {
        if (!Enum.IsDefined(format))
            return -4;
        if (format != StreamFormat.FilePackets && !SerialLink.IsBaud(baud))
            return -3;
        if (string.IsNullOrEmpty(name))
            return -2;
        CloseLink();
        _link = format == StreamFormat.FilePackets ? new FileLink(name) : new SerialLink(name, baud);
        _reader = new PacketReader(_link, format, StreamLog);
        Values.Restart();
        return 0;
    }

    public int ReadPackets(int count)
    {
        Values.MarkAllSeen();
        return count < AllPackets ? -3 : Read(count == AllPackets ? int.MaxValue : count);
    }

    /// <summary>While a thread reads, a value counts as new until the program has fetched it.</summary>
    public float GetValue(DataType type) => Values.Get(type, markSeen: _autoReader is not null);

    /// <summary>Sends nothing before a valid packet: a byte at the wrong speed can hang a module.</summary>
    public int Send(byte[] bytes)
    {
        if (_link is FileLink)
            return -2;
        if (_link is not SerialLink port || _reader is not { HasHeard: true })
            return -3;
        port.Write(bytes);
        return 0;
    }

    public int SetBaud(int baud)
    {
        if (_link is FileLink)
            return -4;
        if (!SerialLink.IsBaud(baud))
            return -2;
        if (_link is not SerialLink port || _reader is null)
            return -3;
        _reader = new PacketReader(port, _reader.Format, StreamLog);
        port.SetBaud(baud);
        return 0;
    }

    public int SetFormat(StreamFormat format)
    {
        if (!Enum.IsDefined(format))
            return -2;
        _reader?.Format = format;
        return 0;
    }

    public void EnableAutoRead(bool on)
    {
        if (!on)
        {
            _autoReader = null;
        }
        else if (_autoReader is null)
        {
            var thread = new Thread(AutoRead) { IsBackground = true, Name = "ThinkGear auto-read" };
            thread.Start();
            _autoReader = thread;
        }
    }

    public void Disconnect()
    {
        EnableAutoRead(false);
        CloseLink();
    }

    public void Dispose()
    {
        StreamLog.Dispose();
        DataLog.Dispose();
        Disconnect();
    }

    private void CloseLink()
    {
        using ILink? link = _link;
        _link = null;
        _reader = null;
    }

    private int Read(int most)
    {
        if (_reader is null)
            return -3;
        int count = 0;
        try
        {
            _reader.StartCall();
            for (; count < most && _reader.TryRead(out ThinkGearPacket packet); count++)
            {
                Take(Values.WithBlink(packet));
                Values.Set(DataType.FilterType, _reader.FilterType);
            }

            return count == 0 && most > 0 && !_reader.TookBytes ? -2 : count;
        }
        catch (Exception)
        {
            // Ports fail in many ways, and on the reading thread any of them would end the process.
            return count > 0 ? count : -3;
        }
        finally
        {
            StreamLog.Flush();
            DataLog.Flush();
        }
    }

    private void Take(in ThinkGearPacket packet)
    {
        Values.Take(packet);
        if (DataLog.IsOpen)
            DataLines.Write(DataLog, packet);
    }

    private void AutoRead()
    {
        while (true)
        {
            lock (Gate)
            {
                if (_autoReader != Thread.CurrentThread)
                    return;
                Read(PacketsInAutoRead);
            }

            Thread.Sleep(1);
        }
    }
}
