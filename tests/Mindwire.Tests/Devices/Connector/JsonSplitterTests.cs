using System.Text;
using CsCheck;
using Mindwire.Devices.Connector;

namespace Mindwire.Tests.Devices.Connector;

public sealed class JsonSplitterTests
{
    private static readonly string[] Objects =
    [
        TextSocket.Summary.Trim(),
        """{"rawEeg":-38}""",
        """{"appName":"a } \" {"}""",
        "{\n \"rawEeg\": 1.5\n}",
    ];

    [Fact]
    public void Any_reads_and_any_line_ends_give_the_same_objects() =>
        Gen.Select(Gen.Int[1, 300], Gen.OneOfConst("", "\r", "\n", "\r\n"))
            .Sample(
                (size, end) => Assert.Equal(Objects, Split(string.Join(end, Objects), size)),
                seed: "0000000000a1",
                iter: 100
            );

    [Theory]
    [InlineData("\u00AA\u00AA\u0004{\u0005\"")]
    [InlineData("\u00AA\u00AA{\"")]
    [InlineData("{\"rawEeg\":\r")]
    [InlineData("{\"\\ud800rawEeg\":1}")]
    [InlineData("{{{[[[")]
    public void What_is_not_JSON_costs_no_object(string junk) =>
        Assert.Equal(Objects, Split(junk + string.Join('\r', Objects), 7));

    [Fact]
    public void An_endless_object_is_given_up() =>
        Assert.Equal(Objects, Split("{\"a\":\"" + new string('x', 1_000_000) + string.Join('\r', Objects), 1000));

    [Fact]
    public void Any_bytes_are_read_and_what_follows_them_is_found()
    {
        Gen<string> piece = Gen.OneOfConst(
            "{",
            "}",
            "\"",
            ":",
            ",",
            "[",
            "\\",
            "\u00FF",
            "1e999",
            "-1",
            "null",
            "\"rawEeg\":",
            "\"status\":",
            "\"eSense\":",
            "\"eegPower\":"
        );
        piece
            .Array[0, 30]
            .Sample(
                pieces =>
                {
                    byte[] bytes = Encoding.Latin1.GetBytes(string.Concat(pieces) + "\r" + TextSocket.Raw(6, 7));
                    Assert.Equal(
                        (short)7,
                        new JsonSplitter().Add(bytes).ConvertAll(ConnectorMessage.Read)[^1].Values.Raw
                    );
                },
                seed: "0000000000a1",
                iter: 1000
            );
    }

    private static string[] Split(string text, int size)
    {
        var splitter = new JsonSplitter();
        return
        [
            .. Encoding
                .Latin1.GetBytes(text)
                .Chunk(size)
                .SelectMany(read => splitter.Add(read))
                .Select(json => json.GetRawText()),
        ];
    }
}
