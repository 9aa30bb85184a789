using System.Diagnostics;

namespace Mindwire.Tests.Support;

/// <summary>A serial cable made of two ptys. The product opens <see cref="Port"/>; the test plays the device.</summary>
internal sealed class PtyPair : IDisposable
{
    private readonly TempFolder _folder;
    private readonly string _socat = Tool.Find("socat");
    private Process? _process;

    public PtyPair()
    {
        _folder = new TempFolder();
        Plug();
    }

    /// <summary>A symbolic link to the host's end.</summary>
    public string Port => _folder.File("port");

    /// <summary>The device's end, unbuffered. A write blocks once some kilobytes wait unread.</summary>
    public FileStream Device { get; private set; } = null!;

    /// <summary>Makes the port appear, under the same name as before.</summary>
    public void Plug()
    {
        string device = _folder.File("device");
        var start = new ProcessStartInfo(
            _socat,
            ["-d", "-d", $"pty,raw,echo=0,link={Port}", $"pty,raw,echo=0,link={device}"]
        );
        start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        while (_process.StandardError.ReadLine() is { } line && !line.Contains("starting data transfer"))
            Assert.DoesNotContain(" E ", line);
        Device = new FileStream(device, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
    }

    /// <summary>Pulls the cable: the port breaks and disappears.</summary>
    public void Unplug()
    {
        if (_process is null)
            return;
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _process = null;
        Device.Dispose();
        File.Delete(Port);
        File.Delete(_folder.File("device"));
    }

    public void Dispose()
    {
        Unplug();
        _folder.Dispose();
    }
}
