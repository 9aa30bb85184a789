using System.IO.Ports;

namespace Mindwire.Devices.ThinkGear;

/// <summary>Lists serial ports without opening any.</summary>
internal static class SerialPorts
{
    /// <summary>Where it is set, its paths stand in for the system's ports.</summary>
    private const string Variable = "MINDWIRE_PORTS";

    private const string DongleId = "1a86:7523";
    private const string Terminals = "/sys/class/tty";

    private static readonly string[] HeadsetNames = ["MindWave", "MindSet", "BrainLink", "wchusbserial"];
    private static readonly string[] MacOwnPorts = ["Bluetooth-Incoming-Port", "debug-console", "wlan-debug"];

    /// <summary>The ports, with likely headsets first.</summary>
    public static IReadOnlyList<(string Path, string Description, bool IsLikelyHeadset)> List()
    {
        IEnumerable<string> paths = Environment
            .GetEnvironmentVariable(Variable)
            ?.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            ?? SystemPorts().Order(StringComparer.Ordinal).ToArray();
        return
        [
            .. paths
                .Distinct()
                .Select(path => Describe(path, Terminals))
                .OrderByDescending(port => port.IsLikelyHeadset),
        ];
    }

    /// <summary>The ports on which to look for a headset.</summary>
    public static IReadOnlyList<string> Candidates() => [.. List().Select(port => port.Path)];

    /// <param name="path">The port.</param>
    /// <param name="terminals">The folder in which Linux describes its ports.</param>
    public static (string Path, string Description, bool IsLikelyHeadset) Describe(string path, string terminals)
    {
        string name = Path.GetFileName(path);
        if (name.StartsWith("rfcomm", StringComparison.Ordinal))
            return (path, "Bluetooth serial port", true);
        if (HeadsetNames.Any(headset => name.Contains(headset, StringComparison.OrdinalIgnoreCase)))
            return (path, "serial port named like a headset or its dongle", true);
        if (UsbDevice(Path.Combine(terminals, name)) is not { } device)
            return (path, "serial port", false);
        string id = $"{Attribute(device, "idVendor")}:{Attribute(device, "idProduct")}";
        return id == DongleId
            ? (path, $"USB {id}, the chip of the MindWave dongle", true)
            : (path, $"USB {id} {Attribute(device, "product")}".TrimEnd(), false);
    }

    private static IEnumerable<string> SystemPorts()
    {
        if (OperatingSystem.IsWindows())
            return SerialPort.GetPortNames();
        if (OperatingSystem.IsMacOS())
            return Directory.EnumerateFiles("/dev", "cu.*").Where(path => !MacOwnPorts.Any(path.Contains));

        // Linux lists ports of type 0 for UARTs that are not there, and a headset is never on the console.
        string[] consoles = Attribute(Path.Combine(Terminals, "console"), "active").Split(' ');
        return SerialPort
            .GetPortNames()
            .Concat(Directory.EnumerateFiles("/dev", "rfcomm*"))
            .Where(path =>
                Path.GetFileName(path) is var name
                && Attribute(Path.Combine(Terminals, name), "type") != "0"
                && !consoles.Contains(name)
            );
    }

    /// <summary>The nearest folder above a port's own that describes a USB device.</summary>
    private static string? UsbDevice(string terminal)
    {
        string? folder = Directory.Exists(terminal)
            ? Directory.ResolveLinkTarget(terminal, returnFinalTarget: true)?.FullName
            : null;
        while (folder is not null && !File.Exists(Path.Combine(folder, "idVendor")))
            folder = Path.GetDirectoryName(folder);
        return folder;
    }

    private static string Attribute(string folder, string name)
    {
        try
        {
            return File.ReadAllText(Path.Combine(folder, name)).Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
