namespace Mindwire.Devices.Outputs;

/// <summary>A key under each system's name for it. macOS and uinput name places on a US keyboard.</summary>
/// <param name="X11">The keysym.</param>
/// <param name="Windows">The virtual-key code.</param>
/// <param name="Mac">The virtual keycode.</param>
/// <param name="Linux">The input event code.</param>
internal sealed record DesktopKey(int X11, int Windows, int Mac, int Linux)
{
    /// <summary>Every key that can be mapped, by name. Escape is not among them, as it is the emergency stop.</summary>
    public static IReadOnlyDictionary<string, DesktopKey> All { get; } = Table();

    private static Dictionary<string, DesktopKey> Table()
    {
        var keys = new Dictionary<string, DesktopKey>(StringComparer.OrdinalIgnoreCase)
        {
            ["left"] = new(0xFF51, 0x25, 123, 105),
            ["right"] = new(0xFF53, 0x27, 124, 106),
            ["up"] = new(0xFF52, 0x26, 126, 103),
            ["down"] = new(0xFF54, 0x28, 125, 108),
            ["space"] = new(' ', 0x20, 49, 57),
            ["enter"] = new(0xFF0D, 0x0D, 36, 28),
            ["tab"] = new(0xFF09, 0x09, 48, 15),
            ["backspace"] = new(0xFF08, 0x08, 51, 14),
            ["pageup"] = new(0xFF55, 0x21, 116, 104),
            ["pagedown"] = new(0xFF56, 0x22, 121, 109),
            ["shift"] = new(0xFFE1, 0x10, 56, 42),
            ["ctrl"] = new(0xFFE3, 0x11, 59, 29),
        };

        // Each string has the letters at the index of their code.
        const string Mac = "asdfhgzxcv bqweryt123465 97 80 ou ip lj k    nm";
        const string Linux = "  1234567890    qwertyuiop    asdfghjkl     zxcvbnm";
        foreach (char letter in "abcdefghijklmnopqrstuvwxyz0123456789")
        {
            keys[$"{letter}"] = new(
                letter,
                char.ToUpperInvariant(letter),
                Mac.IndexOf(letter, StringComparison.Ordinal),
                Linux.IndexOf(letter, StringComparison.Ordinal)
            );
        }

        return keys;
    }
}
