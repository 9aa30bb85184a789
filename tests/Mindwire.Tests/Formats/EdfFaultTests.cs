using System.Text;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Formats;

/// <summary>EDF files as real writers leave them. The original has 6 channels, and 25 records of 100 samples.</summary>
public sealed class EdfFaultTests : IDisposable
{
    private const int Signals = 7,
        HeaderBytes = 256 * (Signals + 1);
    private readonly TempFolder _folder = new();
    private readonly Recording _original;
    private byte[] _bytes;

    public EdfFaultTests()
    {
        RecordingFile.Write(Path, Make.Run(1));
        _bytes = File.ReadAllBytes(Path);
        _original = RecordingFile.Read(Path);
    }

    private string Path => _folder.File("run.edf");

    private int RecordBytes => (_bytes.Length - HeaderBytes) / 25;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("-1", 0, 25)]
    [InlineData("900", 0, 25)]
    [InlineData("0", 0, 25)]
    [InlineData("3", 0, 25)]
    [InlineData("25", 100, 24)]
    public void A_file_that_was_never_closed_gives_its_whole_records(string count, int cut, int records)
    {
        Put(236, count.PadRight(8));
        _bytes = _bytes[..^cut];
        Recording read = Read();
        Assert.Equal(_original.Frames[..(records * 600)].ToArray(), read.Frames.ToArray());
        Assert.Contains("closed", Assert.Single(read.Info.Warnings));
    }

    [Fact]
    public void The_pauses_of_a_discontinuous_file_are_lost_samples()
    {
        Put(192, "EDF+D");
        for (int record = 20; record < 25; record++)
            Put(HeaderBytes + (record * RecordBytes) + 1200, $"+{record + 3}");
        float[] before = _original.GetChannel(2);
        Assert.Equal(
            [.. before[..2000], .. Enumerable.Repeat(float.NaN, 300), .. before[2000..]],
            Read().GetChannel(2)
        );
        Put(HeaderBytes + (24 * RecordBytes) + 1200, "+99999999\u0014\u0014\0");
        Assert.Contains("31 days", Assert.Throws<MindwireException>(Read).Message);
    }

    [Fact]
    public void Volts_over_microvolt_data_get_a_warning()
    {
        for (int c = 0; c < 6; c++)
            Put(256 + (96 * Signals) + (8 * c), "V ");
        Assert.Contains("implausible", Assert.Single(Read().Info.Warnings));
    }

    [Fact]
    public void Channels_that_share_a_name_are_all_kept()
    {
        Put(256 + 16, "E1");
        Assert.Equal(["E1", "E1-2", "E3"], Read().Info.Layout.Channels.Take(3).Select(channel => channel.Name));
    }

    [Fact]
    public void A_cut_header_is_refused()
    {
        _bytes = _bytes[..700];
        Assert.Contains("cut short", Assert.Throws<MindwireException>(Read).Message);
    }

    [Theory]
    [InlineData("small.edf")]
    [InlineData("small.bdf")]
    public void Damaged_files_give_a_recording_or_an_error(string name)
    {
        var info = new RecordingInfo(new SignalLayout(10, [new("C3"), new("Status", "", ChannelKind.Trigger)]), 40)
        {
            Markers = [new(3, "a", 4)],
            Segments = [new(0), new(9)],
        };
        RecordingFile.Write(
            _folder.File(name),
            new Recording(info, Enumerable.Range(0, 80).Select(i => i == 30 ? float.NaN : i % 7).ToArray())
        );
        Mutations.GiveARecordingOrAnError(_folder.File(name), rounds: 1500);
    }

    private void Put(int offset, string text) => Encoding.ASCII.GetBytes(text).CopyTo(_bytes, offset);

    private Recording Read()
    {
        File.WriteAllBytes(Path, _bytes);
        return RecordingFile.Read(Path);
    }
}
