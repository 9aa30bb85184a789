using System.Text;
using System.Text.Unicode;
using Mindwire.Formats.Binary;
using Mindwire.Formats.Values;

namespace Mindwire.Formats.Mat;

/// <summary>
/// Turns the bytes of the variables of one version 5 file into values, whose numbers stay in those bytes.
/// </summary>
internal sealed class Mat5Parser(InputFile file, bool bigEndian)
{
    public const uint Matrix = 14;

    private const uint Utf8Text = 16;
    private const uint ComplexFlag = 0x800;
    private const int MostDimensions = 32;

    private static readonly MatNumbers Empty = new([0, 0], new SampleCodec(SampleType.Float64), default);

    private readonly SampleCodec _word = new(SampleType.UInt32, BigEndian: bigEndian);
    private long _values;

    private enum ArrayClass
    {
        Cell = 1,
        Struct = 2,
        Char = 4,
        Sparse = 5,
        Double = 6,
        UInt64 = 15,
        Function = 16,
        Opaque = 17,
    }

    /// <param name="bytes">The contents of a matrix element.</param>
    /// <param name="depth">The number of cells and structs around it.</param>
    public (string Name, MatValue Value) Parse(ReadOnlyMemory<byte> bytes, int depth = 0)
    {
        if (bytes.IsEmpty)
            return ("", Empty);
        if (depth > Limits.MatDepth)
            throw file.Damaged($"its cells and structs are nested more than {Limits.MatDepth} deep");
        uint flags = Word(Next(ref bytes).Bytes.Span);
        var kind = (ArrayClass)(flags & 0xFF);
        int[] size = kind == ArrayClass.Opaque ? [1, 1] : Dimensions(Next(ref bytes));
        string name = FileText.Decode(Next(ref bytes).Bytes.Span);
        bool isEmpty = size.Contains(0);
        MatValue value = kind switch
        {
            ArrayClass.Cell => Cells(size, bytes, depth),
            ArrayClass.Struct => Structs(size, bytes, depth),
            ArrayClass.Sparse => new MatOther(size, "sparse"),
            _ when (flags & ComplexFlag) != 0 => new MatOther(size, "complex"),
            ArrayClass.Char when isEmpty => new MatText(size, []),
            ArrayClass.Char => Text(size, Next(ref bytes)),
            >= ArrayClass.Double and <= ArrayClass.UInt64 when isEmpty => Empty with { Size = size },
            >= ArrayClass.Double and <= ArrayClass.UInt64 => Numbers(size, Next(ref bytes)),
            ArrayClass.Function => new MatOther(size, "function"),
            _ => new MatOther(size, "object"),
        };
        return (name, value);
    }

    private static string Characters(MatNumbers codes)
    {
        var letters = new char[codes.Count];
        for (int i = 0; i < letters.Length; i++)
            letters[i] = codes[i] is >= 0 and <= char.MaxValue and var code ? (char)code : '\uFFFD';
        return new string(letters);
    }

    private uint Word(ReadOnlySpan<byte> bytes)
    {
        file.Require(bytes.Length >= 4, "a variable is cut short");
        return (uint)_word.Stored(bytes);
    }

    /// <summary>Takes one element off the front.</summary>
    private Element Next(ref ReadOnlyMemory<byte> rest)
    {
        uint first = Word(rest.Span);

        // Up to four bytes of data may share a word with their tag.
        (uint type, long length, int start) =
            first >> 16 != 0 ? (first & 0xFFFF, first >> 16, 4) : (first, Word(rest.Span[4..]), 8);
        file.Require(
            length <= rest.Length - start && (start == 8 || length <= 4),
            "a part of a variable claims more than the variable holds"
        );
        var element = new Element(type, rest.Slice(start, (int)length));
        rest = rest[(int)Math.Min(rest.Length, (start + length + 7) & ~7)..];
        return element;
    }

    private MatValue NextValue(ref ReadOnlyMemory<byte> rest, int depth)
    {
        Element element = Next(ref rest);
        file.Require(element.Type == Matrix, "a cell or field holds no value");
        return Parse(element.Bytes, depth + 1).Value;
    }

    /// <summary>
    /// Counts values before room is made for them, as each takes more memory than it does in the file.
    /// </summary>
    private void Reserve(long values)
    {
        _values += values;
        if (_values > Limits.MatValues)
            throw file.Damaged($"it claims more than the limit of {Limits.MatValues} cells, fields and rows of text");
    }

    private int[] Dimensions(Element element)
    {
        file.Require(element.Bytes.Length is >= 4 and <= 4 * MostDimensions, "the size of a variable is damaged");
        int[] size = [1, 1, .. new int[Math.Max(0, (element.Bytes.Length / 4) - 2)]];
        for (int i = 0; i < element.Bytes.Length / 4; i++)
            size[i] = (int)Word(element.Bytes.Span[(4 * i)..]);
        file.Require(size.All(length => length >= 0), "the size of a variable is negative");
        return size;
    }

    private int Count(int[] size)
    {
        double count = size.Aggregate(1.0, (product, length) => product * length);
        file.Require(count <= Limits.MatVariableBytes, "the size of a variable is more than it can hold");
        return (int)count;
    }

    /// <summary>The type of the element, which MATLAB makes narrower than the class wherever the values fit.</summary>
    private SampleCodec Codec(Element element) =>
        new(
            element.Type switch
            {
                1 => SampleType.Int8,
                2 => SampleType.UInt8,
                3 => SampleType.Int16,
                4 or 17 => SampleType.UInt16,
                5 => SampleType.Int32,
                6 or 18 => SampleType.UInt32,
                7 => SampleType.Float32,
                9 => SampleType.Float64,
                12 => SampleType.Int64,
                13 => SampleType.UInt64,
                _ => throw file.Damaged($"it stores numbers in the unknown type {element.Type}"),
            },
            BigEndian: bigEndian
        );

    private MatNumbers Numbers(int[] size, Element element)
    {
        SampleCodec codec = Codec(element);
        file.Require(
            (long)Count(size) * codec.Size == element.Bytes.Length,
            "the size of a variable differs from what it holds"
        );
        return new MatNumbers(size, codec, element.Bytes);
    }

    private MatValue Text(int[] size, Element element)
    {
        if (element.Bytes.Length > Limits.PieceBytes)
            return new MatOther(size, "long text");
        ReadOnlySpan<byte> bytes = element.Bytes.Span;
        string all = element.Type is 1 or 2 or Utf8Text
            ? (bytes.Length != Count(size) && Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes)
            : Characters(Numbers([bytes.Length / Codec(element).Size, 1], element));
        int rows = Math.Min(size[0], all.Length);
        Reserve(rows);
        return MatText.FromColumns(size, rows, all.Length, i => all[i]);
    }

    private MatCells Cells(int[] size, ReadOnlyMemory<byte> rest, int depth)
    {
        int count = Count(size);
        file.Require(count <= rest.Length / 8, "a cell array claims more cells than it holds");
        Reserve(count);
        var cells = new MatValue[count];
        for (int i = 0; i < count; i++)
            cells[i] = NextValue(ref rest, depth);
        return new MatCells(size, cells);
    }

    private MatValue Structs(int[] size, ReadOnlyMemory<byte> rest, int depth)
    {
        long width = Word(Next(ref rest).Bytes.Span);
        ReadOnlyMemory<byte> packed = Next(ref rest).Bytes;
        long fields = width == 0 ? 0 : packed.Length / width,
            count = Count(size);
        if (fields == 0 || count == 0)
        {
            return count <= 1
                ? new MatStructs(size, count == 0 ? [] : [new Dictionary<string, MatValue>()])
                : new MatOther(size, "struct");
        }

        file.Require(count * fields <= rest.Length / 8, "a struct claims more fields than it holds");
        Reserve(count * (fields + 1));
        string[] names =
        [
            .. Enumerable
                .Range(0, (int)fields)
                .Select(i => FileText.Decode(packed.Span.Slice((int)(i * width), (int)width))),
        ];
        var elements = new IReadOnlyDictionary<string, MatValue>[count];
        for (int i = 0; i < count; i++)
        {
            var element = new Dictionary<string, MatValue>(names.Length);
            foreach (string name in names)
                element.TryAdd(name, NextValue(ref rest, depth));
            elements[i] = element;
        }

        return new MatStructs(size, elements);
    }

    private readonly record struct Element(uint Type, ReadOnlyMemory<byte> Bytes);
}
