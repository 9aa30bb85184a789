using System.Text;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Formats;

public sealed class Bci2000Tests : IDisposable
{
    private const string Source = """
        [ State Vector Definition ]
        StimulusType 1 0 0 0
        PhaseInSequence 2 0 0 1
        StimulusCode 8 0 0 3
        SourceTime 16 0 1 3
        [ Parameter Definition ]
        Source:Signal%20Properties float SamplingRate= 0.25kHz 256Hz 1 % // rate
        Source list ChannelNames= 2 C%33%20100%% % // names
        Source floatlist SourceChOffset= { a b } 10 0 0 % %
        Source floatlist SourceChGain= 2 0.5 0.002mV 1 % %
        Storage string StorageTime= 2024-02-29T10:11:12 // start

        """;

    private const string Speller = """
        Application matrix TargetDefinitions= 6 { Display Enter } A A B B C C D D _ %20 %C3%84 % // symbols
        Application intlist NumMatrixColumns= 1 3 6 1 %
        Application intlist NumMatrixRows= 1 2 6 1 %
        Application string TextToSpell= %20A
        Application int InterpretMode= 2

        """;

    // Two selections of five flashes, each two samples long; 0 is a pause between them.
    private static readonly int[] Codes = [0, 1, 4, 2, 5, 3, 0, 3, 2, 1, 5, 4];
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(null)]
    [InlineData("int16")]
    [InlineData("int32")]
    [InlineData("float32")]
    public void Signals_are_scaled_and_states_follow_them(string? format)
    {
        Recording read = RecordingFile.Read(Write(Source, format));

        Assert.Equal((250, new DateTime(2024, 2, 29, 10, 11, 12)), (read.Info.Layout.SampleRate, read.Info.StartTime));
        Assert.Equal(
            ["C3 100%", "Channel 2", "StimulusType", "PhaseInSequence", "StimulusCode", "SourceTime"],
            read.Info.Layout.Channels.Select(channel => channel.Name)
        );
        Assert.Equal(
            [ChannelKind.Eeg, ChannelKind.Trigger, ChannelKind.Auxiliary],
            read.Info.Layout.Channels.Select(channel => channel.Kind).Distinct()
        );
        Near.Equal([-2.5, -10, 1, 2, 4, 65_005], read.Frames.Slice(5 * 6, 6).ToArray(), 1e-4);
        Assert.Equal(
            [new(2, "PhaseInSequence=2", 10), new(2, "StimulusCode=1", 2), new(4, "StimulusType=1", 4)],
            read.Info.Markers.Take(3)
        );
        Assert.Null(read.Info.Speller);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Copy_spelling_is_labelled_from_the_states_or_else_the_text(bool typed)
    {
        RecordingInfo info = RecordingFile.Read(Write(Source + Speller, typed: typed)).Info;

        Assert.Equal(
            [
                ["A", "B", "C"],
                ["D", " ", "Ä"],
            ],
            info.Speller!.Matrix
        );
        Assert.Equal([" ", "A"], info.Speller.Selections.Select(selection => selection.Wanted));
        Assert.Equal(
            [new(2, true, 0), new(4, false, 1), new(6, true, 1), new(8, false, 2), new(10, false, 0)],
            info.Speller.Selections[0].Flashes
        );
        Assert.Equal(
            [4, 6, 14, 18],
            info.Markers.Where(marker => marker.Label == SpellerRun.Target).Select(marker => marker.Sample)
        );
        Assert.Equal(6, info.Markers.Count(marker => marker.Label == SpellerRun.NonTarget));
    }

    [Fact]
    public void Free_spelling_has_no_targets()
    {
        RecordingInfo info = RecordingFile.Read(Write(Source + Speller.Replace("Mode= 2", "Mode= 1"))).Info;

        Assert.Equal(Enumerable.Repeat(SpellerRun.Unknown, 10), info.Markers.Select(marker => marker.Label));
        Assert.Equal([null, null], info.Speller!.Selections.Select(selection => selection.Wanted));
    }

    [Fact]
    public void Nested_menus_give_flashes_but_no_matrix()
    {
        RecordingInfo info = RecordingFile
            .Read(Write(Source + Speller.Replace("6 { Display Enter }", "1 1 { matrix 6 2")))
            .Info;

        Assert.Null(info.Speller);
        Assert.Equal(4, info.Markers.Count(marker => marker.Label == SpellerRun.Target));
        Assert.Contains("single matrix", Assert.Single(info.Warnings));
    }

    [Fact]
    public void Damage_gives_a_recording_or_an_error() =>
        Mutations.GiveARecordingOrAnError(Write(Source + Speller, "int16"), rounds: 2000);

    private string Write(string sections, string? format = null, bool typed = true)
    {
        string First(int bytes) =>
            format is null
                ? $"HeaderLen= {bytes,5} SourceCh= 2 StatevectorLen= 4\r\n"
                : $"BCI2000V= 1.1 HeaderLen= {bytes,5} SourceCh= 2 StatevectorLen= 4 DataFormat= {format}\r\n";
        byte[] Sample(int value) =>
            format == "float32"
                ? BitConverter.GetBytes((float)value)
                : BitConverter.GetBytes(value)[..(format == "int32" ? 4 : 2)];

        sections = sections.ReplaceLineEndings("\r\n") + "\r\n";
        List<byte> bytes = [.. Encoding.ASCII.GetBytes(First(First(0).Length + sections.Length) + sections)];
        for (int i = 0; i < 2 * Codes.Length; i++)
        {
            int code = Codes[i / 2],
                type = typed && i / 2 is 2 or 3 or 7 or 9 ? 1 : 0,
                phase = code > 0 ? 2 : 0;
            bytes.AddRange([
                .. Sample(i),
                .. Sample(-i),
                .. BitConverter.GetBytes(type | (phase << 1) | (code << 3) | ((65_000 + i) << 11)),
            ]);
        }

        File.WriteAllBytes(_folder.File("made.dat"), [.. bytes]);
        return _folder.File("made.dat");
    }
}
