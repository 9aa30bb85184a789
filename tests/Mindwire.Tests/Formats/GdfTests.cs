using System.Text;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Formats;

public sealed class GdfTests : IDisposable
{
    private static readonly int[] Stored = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, 1, -1)]
    [InlineData(2, 1, 1)]
    [InlineData(3, 2, -1)]
    [InlineData(4, 2, 1)]
    [InlineData(279, 3, -1)]
    [InlineData(535, 3, 1)]
    [InlineData(5, 4, -1)]
    [InlineData(6, 4, 1)]
    [InlineData(7, 8, -1)]
    [InlineData(8, 8, 1)]
    [InlineData(16, 4, -1)]
    [InlineData(17, 8, -1)]
    public void Every_sample_type_is_read_beside_a_slower_channel(int type, int size, int sign)
    {
        Recording read = RecordingFile.Read(Write("2.51", type: type, size: size, sign: sign));

        Near.Equal([.. Stored.Select(value => 500 * sign * value)], read.GetChannel("C3"), 1e-3);
        Assert.Equal([0, 0, 0, 0, 10, 10, 10, 10, 20, 20, 20, 20], read.GetChannel("Skin"));
        Assert.Equal(
            [new("C3"), new("Skin", "°C", ChannelKind.Auxiliary) { NativeRate = 2 }],
            read.Info.Layout.Channels
        );
    }

    [Theory]
    [InlineData("1.25", 1, "1")]
    [InlineData("1.25", 3, "1")]
    [InlineData("2.11", 1, "Grün")]
    [InlineData("2.51", 3, "Grün")]
    public void Events_follow_the_rate_of_their_table(string version, byte mode, string userLabel)
    {
        RecordingInfo info = RecordingFile.Read(Write(version, mode)).Info;

        Assert.Equal(8, info.Layout.SampleRate);
        Assert.Equal(new DateTime(2000, 1, 1, 18, 0, 0), info.StartTime);
        Assert.Equal([new(1, "769", 3), new(5, userLabel), new(8, "32766")], info.Markers);
        Assert.Equal([new(0), new(8)], info.Segments);
        Assert.Equal([new("C3"), new("Skin", "°C", ChannelKind.Auxiliary) { NativeRate = 2 }], info.Layout.Channels);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(3)]
    [InlineData(long.MaxValue)]
    public void A_file_that_was_never_closed_gives_its_whole_records(long claimed)
    {
        string path = Write("2.51", records: claimed);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..(1024 + 25)]);
        RecordingInfo info = RecordingFile.Read(path).Info;

        Assert.Equal(8, info.SampleCount);
        Assert.Contains(info.Warnings, warning => warning.Contains("never closed"));
        Assert.Contains(info.Warnings, warning => warning.Contains("markers are lost"));
    }

    [Fact]
    public void An_unknown_sample_type_is_named() =>
        Assert.Contains(
            "type 18",
            Assert.Throws<MindwireException>(() => RecordingFile.Read(Write("2.51", type: 18))).Message
        );

    [Theory]
    [InlineData("1.25")]
    [InlineData("2.51")]
    public void Damage_gives_a_recording_or_an_error(string version) =>
        Mutations.GiveARecordingOrAnError(Write(version), rounds: 1500);

    /// <summary>Three records of 0.5 s, with 4 samples in steps of 0.5 mV and 1 in °C, and events at 16 Hz.</summary>
    private string Write(string version, byte mode = 3, int type = 3, int size = 2, int sign = 1, long records = 3)
    {
        string path = _folder.File("made.gdf");
        using var file = new BinaryWriter(File.Create(path));
        bool second = version[0] == '2';
        void Put(int at, params dynamic[] values)
        {
            file.Seek(at, SeekOrigin.Begin);
            foreach (dynamic value in values)
                file.Write(value is string text ? Encoding.Latin1.GetBytes(text) : value);
        }

        Put(0, $"GDF {version}");
        Put(168, second ? [0xC000_0000u, 730_486, 0L, (short)4] : ["2000010118000000", 1024L]);
        Put(236, version == "2.51" ? [records, 0.5, 2] : [records, 1, 2, 2]);
        Put(256, "C3".PadRight(16), "Skin");
        Put(256 + (2 * 96), second ? [new byte[12], (short)4274, (short)6048] : ["mV      °C"]);
        Put(256 + (2 * 104), -50.0, 0.0, 50.0, 1000.0);
        Put(256 + (2 * 120), second ? [-100.0, 0.0, 100.0, 100.0] : [-100L, 0L, 100L, 100L]);
        Put(256 + (2 * 216), 4, 1, type, 3);
        Put(768, 3 + (2 << 8), "xy", 1 + (7 << 8), "\0Grün\0\0");
        Put(1024);
        foreach ((int record, int[] values) in Stored.Select(value => sign * value).Chunk(4).Index())
        {
            foreach (int value in values)
            {
                file.Write(
                    type == 16 ? BitConverter.GetBytes((float)value)
                    : type == 17 ? BitConverter.GetBytes((double)value)
                    : BitConverter.GetBytes((long)value)[..size]
                );
            }

            file.Write((short)record);
        }

        // Mode 1 has no lengths, but ends an event with its code plus 0x8000.
        int count = mode == 1 ? 4 : 3;
        Put((int)file.BaseStream.Position, second ? [mode + (count << 8), 16f] : [mode + (16 << 8), count]);
        Put(
            (int)file.BaseStream.Position,
            mode == 1
                ? [3, 9, 11, 17, (ushort)769, (ushort)0x8301, (ushort)1, (ushort)0x7FFE]
                : [3, 11, 17, (ushort)769, (ushort)1, (ushort)0x7FFE, new byte[6], 6, 0, 0]
        );
        return path;
    }
}
