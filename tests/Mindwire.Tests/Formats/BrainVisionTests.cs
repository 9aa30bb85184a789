using System.Globalization;
using System.Text;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Formats;

public sealed class BrainVisionTests : IDisposable
{
    private const int Samples = 600;

    private const string Header = """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=set.eeg
        MarkerFile=set.vmrk
        DataFormat=BINARY
        DataOrientation=MULTIPLEXED
        NumberOfChannels=2
        SamplingInterval=4000
        [Binary Infos]
        BinaryFormat=INT_16
        UseBigEndianOrder=NO
        [Channel Infos]
        Ch1=C3\1 left,,0.5,µV
        Ch2=Cœur,,0.002,mV
        """;

    private const string Markers = """
        Brain Vision Data Exchange Marker File, Version 1.0
        [Marker Infos]
        ; Mk0=Comment,no marker,1,1,0
        Mk1=New Segment,,1,1,0,20240229101112250000
        Mk2=Comment,a\1b=c,400,,0
        Mk3=Stimulus,S  1,11,5,0
        Mk4=New Segment,,301,1,0,20240229111112000000
        """;

    private readonly TempFolder _folder = new();

    public BrainVisionTests()
    {
        File.WriteAllText(Set(".vhdr"), Header);
        File.WriteAllText(Set(".vmrk"), Markers);
        File.WriteAllBytes(
            Set(".eeg"),
            [
                .. Lines(vectorized: false)
                    .SelectMany(line => line)
                    .SelectMany(value => BitConverter.GetBytes((short)value)),
            ]
        );
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(".vhdr")]
    [InlineData(".vmrk")]
    [InlineData(".eeg")]
    public void Any_file_opens_the_set_but_only_the_header_counts_in_a_folder(string extension)
    {
        RecordingInfo info = AssertSet(Set(extension));

        Assert.Equal([new(10, "Stimulus/S  1", 5), new(399, "Comment/a,b=c")], info.Markers);
        Assert.Equal([new(0), new(300)], info.Segments);
        Assert.Equal(new DateTime(2024, 2, 29, 10, 11, 12, 250), info.StartTime);
        Assert.Empty(info.Warnings);
        Assert.Equal(extension == ".vhdr", RecordingFile.LooksLikeRecording(Set(extension)));
    }

    [Theory]
    [InlineData("INT_16", true, true)]
    [InlineData("UINT_16", false, false)]
    [InlineData("INT_32", true, false)]
    [InlineData("IEEE_FLOAT_32", false, true)]
    public void Binary_layouts_give_the_same_values(string format, bool vectorized, bool bigEndian)
    {
        Edit(
            ("INT_16", format),
            ("MULTIPLEXED", vectorized ? "VECTORIZED" : "MULTIPLEXED"),
            ("=NO", bigEndian ? "=YES" : "=NO")
        );
        File.WriteAllBytes(
            Set(".eeg"),
            [
                .. Lines(vectorized)
                    .SelectMany(line => line)
                    .Select(value =>
                        format == "IEEE_FLOAT_32"
                            ? BitConverter.GetBytes((float)value)
                            : BitConverter.GetBytes(value)[..(format == "INT_32" ? 4 : 2)]
                    )
                    .SelectMany(bytes => bigEndian ? bytes.Reverse() : bytes),
            ]
        );
        AssertSet(Set(".vhdr"));
    }

    [Theory]
    [InlineData(false, ".")]
    [InlineData(true, ",")]
    public void Text_data_gives_the_same_values_and_survives_damage(bool vectorized, string point)
    {
        Edit(
            ("=BINARY", "=ASCII"),
            ("set.eeg", "set.dat"),
            ("MULTIPLEXED", vectorized ? "VECTORIZED" : "MULTIPLEXED"),
            ("[Binary Infos]", $"[ASCII Infos]\nDecimalSymbol={point}\nSkipLines=1\nSkipColumns=1")
        );
        File.Delete(Set(".eeg"));
        File.WriteAllText(
            Set(".dat"),
            "a title\r\n"
                + string.Concat(
                    Lines(vectorized)
                        .Select(line =>
                            $"name  {string.Join(' ', line.Select(value => value.ToString(CultureInfo.InvariantCulture) + point + "0"))}\r\n"
                        )
                )
        );

        AssertSet(Set(".dat"));
        Assert.False(RecordingFile.LooksLikeRecording(Set(".dat")));
        Mutations.GiveARecordingOrAnError(Set(".dat"), Set(".vhdr"), rounds: 200);
    }

    [Theory]
    [InlineData(1252)]
    [InlineData(65001)]
    [InlineData(1200)]
    public void Code_pages_and_byte_order_marks_give_the_same_names(int page)
    {
        File.WriteAllText(
            Set(".vhdr"),
            Header.ReplaceLineEndings("\r\n"),
            CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
        );
        AssertSet(Set(".vhdr"));
    }

    [Fact]
    public void A_renamed_set_opens_with_a_warning()
    {
        foreach (string extension in (string[])[".vhdr", ".vmrk", ".eeg"])
            File.Move(Set(extension), _folder.File("new" + extension));
        RecordingInfo info = AssertSet(_folder.File("new.vhdr"));

        Assert.Equal(2, info.Markers.Count);
        Assert.Equal(2, info.Warnings.Count(warning => warning.Contains("is read in its place")));
    }

    [Fact]
    public void Files_outside_the_folder_of_the_header_are_not_opened()
    {
        string header = Path.Combine(Directory.CreateDirectory(_folder.File("inner")).FullName, "set.vhdr");
        foreach (string stated in (string[])["../set.eeg", @"..\set.eeg", Set(".eeg")])
        {
            File.WriteAllText(header, Header.Replace("set.eeg", stated));
            Assert.Contains(
                "not in the same folder",
                Assert.Throws<MindwireException>(() => RecordingFile.Read(header)).Message
            );
        }
    }

    [Fact]
    public void Missing_markers_and_a_cut_frame_are_warnings()
    {
        File.Delete(Set(".vmrk"));
        File.AppendAllBytes(Set(".eeg"), [1]);
        Assert.Collection(
            AssertSet(Set(".vhdr")).Warnings,
            cut => Assert.Contains("cut short", cut),
            none => Assert.Contains("set.vmrk", none)
        );
    }

    [Fact]
    public void A_vectorized_file_that_is_cut_short_is_refused()
    {
        Edit(("MULTIPLEXED", "VECTORIZED\nDataPoints=700"));
        Assert.Contains(
            "channel by channel",
            Assert.Throws<MindwireException>(() => RecordingFile.Read(Set(".vhdr"))).Message
        );
    }

    [Theory]
    [InlineData(".vhdr")]
    [InlineData(".vmrk")]
    [InlineData(".eeg")]
    public void Damage_gives_a_recording_or_an_error(string extension) =>
        Mutations.GiveARecordingOrAnError(Set(extension), Set(".vhdr"));

    private static int Stored(int channel, int sample) => (sample * (7 + channel) % 101) + (300 * channel);

    private static IEnumerable<int[]> Lines(bool vectorized) =>
        vectorized
            ? Enumerable
                .Range(0, 2)
                .Select(channel => Enumerable.Range(0, Samples).Select(sample => Stored(channel, sample)).ToArray())
            : Enumerable.Range(0, Samples).Select(sample => new[] { Stored(0, sample), Stored(1, sample) });

    private static RecordingInfo AssertSet(string path)
    {
        using RecordingReader reader = RecordingFile.Open(path);
        double[] expected = [.. Lines(vectorized: false).SelectMany(frame => new[] { 0.5 * frame[0], 2 * frame[1] })];
        var piece = new float[20];
        reader.Read(510, piece);

        Assert.Equal(250, reader.Info.Layout.SampleRate);
        Assert.Equal([new("C3, left"), new("Cœur")], reader.Info.Layout.Channels);
        Near.Equal(expected, reader.ReadAll().Frames.ToArray(), 1e-3);
        Near.Equal(expected[1020..1040], piece, 1e-3);
        return reader.Info;
    }

    private string Set(string extension) => _folder.File("set" + extension);

    private void Edit(params (string Old, string New)[] edits) =>
        File.WriteAllText(Set(".vhdr"), edits.Aggregate(Header, (text, edit) => text.Replace(edit.Old, edit.New)));
}
