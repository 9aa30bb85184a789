using System.IO.Compression;
using System.Text;
using Mindwire.Formats;
using Mindwire.Formats.Mat;
using Mindwire.Formats.Values;

namespace Mindwire.Tests.Formats;

/// <summary>What SciPy cannot write, built by hand from MathWorks' "MAT-File Format".</summary>
public sealed class Mat5Tests : IDisposable
{
    private const int CellClass = 1;
    private const int CharClass = 4;
    private const int DoubleClass = 6;

    private readonly TempFolder _folder = new();
    private bool _bigEndian;

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DoublesMayBeStoredAsShortsInASmallElement(bool bigEndian)
    {
        _bigEndian = bigEndian;
        byte[] small =
        [
            .. Word((4 << 16) | 3),
            .. Ordered(BitConverter.GetBytes((short)-2)),
            .. Ordered(BitConverter.GetBytes((short)300)),
        ];

        MatNumbers numbers = Read(Packed(Matrix(DoubleClass, 1, 2, small))).Numbers("v")!;

        Assert.Equal((-2, 300), (numbers[0], numbers[1]));
    }

    [Theory]
    [InlineData(2, "latin1", false)]
    [InlineData(16, "utf-8", false)]
    [InlineData(4, "utf-16BE", true)]
    [InlineData(17, "utf-16", false)]
    [InlineData(18, "utf-32BE", true)]
    public void TextIsReadInEveryEncoding(int type, string encoding, bool bigEndian)
    {
        _bigEndian = bigEndian;

        MatStructs variables = Read(
            Matrix(CharClass, 2, 2, Element(type, Encoding.GetEncoding(encoding).GetBytes("µmVs")))
        );

        Assert.Equal(["µV", "ms"], variables.Find("v").Strings()!);
    }

    [Fact]
    public void NestingIsReadUpToTheLimit()
    {
        byte[] Nested(int depth) =>
            depth == 0 ? Matrix(DoubleClass, 1, 1, Element(2, [7])) : Matrix(CellClass, 1, 1, Nested(depth - 1));

        Assert.Equal(
            7,
            Read(Nested(Limits.MatDepth)).Scalar("v" + string.Concat(Enumerable.Repeat(".1", Limits.MatDepth)))
        );
        AssertRefused("nested", Nested(Limits.MatDepth + 1));
    }

    [Fact]
    public void ClaimsAreRefusedWithoutAllocatingThem()
    {
        var noise = new byte[2_200_000];
        new Random(1).NextBytes(noise);

        AssertRefused("claims to hold", Packed([.. Word(14), .. Word(1_000_000_000)]));
        AssertRefused("the limit is", Packed([.. Word(14), .. Word(2_100_000_000), .. noise]));
        AssertRefused("more than it claims", Packed([.. Word(14), .. Word(8), .. new byte[1_000_000]]));
        AssertRefused("more cells", Matrix(CellClass, 40_000, 40_000, []));
        AssertRefused("size", Matrix(DoubleClass, int.MaxValue, int.MaxValue, Element(2, [7])));
    }

    [Fact]
    public void TheBestCompressionIsNoBomb() =>
        Assert.Equal(
            20_000_000,
            Read(Packed(Matrix(DoubleClass, 20_000, 1000, Element(2, new byte[20_000_000])))).Numbers("v")!.Count
        );

    private void AssertRefused(string cause, byte[] variable)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Assert.Throws<MindwireException>(() => Read(variable)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    private MatStructs Read(byte[] variable)
    {
        byte[] header =
        [
            .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)),
            .. Ordered([0, 1]),
            .. Ordered([(byte)'I', (byte)'M']),
        ];
        File.WriteAllBytes(_folder.File("made.mat"), [.. header, .. variable]);
        using var file = new InputFile(_folder.File("made.mat"), new ReadOptions());
        return MatReader.Variables(file);
    }

    private byte[] Ordered(byte[] little) => _bigEndian ? [.. Enumerable.Reverse(little)] : little;

    private byte[] Word(int value) => Ordered(BitConverter.GetBytes(value));

    private byte[] Element(int type, byte[] data) =>
        [.. Word(type), .. Word(data.Length), .. data, .. new byte[-data.Length & 7]];

    private byte[] Matrix(int arrayClass, int rows, int columns, byte[] contents) =>
        Element(
            14,
            [
                .. Element(6, [.. Word(arrayClass), .. Word(0)]),
                .. Element(5, [.. Word(rows), .. Word(columns)]),
                .. Element(1, [(byte)'v']),
                .. contents,
            ]
        );

    private byte[] Packed(byte[] element)
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.SmallestSize, leaveOpen: true))
            stream.Write(element);
        return [.. Word(15), .. Word((int)packed.Length), .. packed.ToArray()];
    }
}
