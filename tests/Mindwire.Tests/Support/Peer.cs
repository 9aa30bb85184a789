using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using Mindwire.Signals;

namespace Mindwire.Tests.Support;

/// <summary>A file as another program reads it, with voltages in microvolts.</summary>
internal sealed record Peer(double Rate, string[] Names, double[][] Channels, Marker[] Markers, DateTime? Start)
{
    public static Peer Mne(string path) => Read("mne", path);

    public static Peer BioSig(string path) => Read("biosig", path);

    /// <summary>Asserts the same rate, length and values, to a share of each channel's largest value.</summary>
    public void AssertValues(Recording ours, double share = 1e-6, Func<Channel, bool>? which = null)
    {
        Assert.Equal(Rate, ours.Info.Layout.SampleRate, 1e-6 * Rate);
        for (int c = 0; c < Channels.Length; c++)
        {
            if (which?.Invoke(ours.Info.Layout.Channels[c]) ?? true)
                Near.Equal(Channels[c], ours.GetChannel(c), share * Channels[c].Max(Math.Abs));
        }
    }

    private static Peer Read(string tool, string path)
    {
        using var folder = new TempFolder();
        JsonElement json = JsonElement.Parse(Tool.Python("read.py", tool, path, folder.File("values")));
        string[] names = [.. json.GetProperty("names").EnumerateArray().Select(name => name.GetString()!)];
        double[] values = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(folder.File("values"))).ToArray();
        return new Peer(
            json.GetProperty("rate").GetDouble(),
            names,
            [.. values.Chunk(values.Length / names.Length)],
            [
                .. json.GetProperty("markers")
                    .EnumerateArray()
                    .Select(m => new Marker(m[0].GetInt64(), m[1].GetString()!, m[2].GetInt64())),
            ],
            json.GetProperty("start").GetString() is { } start
                ? DateTime.Parse(start, CultureInfo.InvariantCulture)
                : null
        );
    }
}
