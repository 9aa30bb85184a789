using Mindwire.Formats.Hdf;
using Mindwire.Formats.Values;

namespace Mindwire.Formats.Mat;

/// <summary>Reads MAT v7.3, which is HDF5 behind a MAT header.</summary>
internal static class Mat73
{
    private const int HeaderBytes = 512;
    private const string ClassAttribute = "MATLAB_class";

    private static readonly string[] NumberClasses =
    [
        "double",
        "single",
        "logical",
        "int8",
        "uint8",
        "int16",
        "uint16",
        "int32",
        "uint32",
        "int64",
        "uint64",
        "canonical empty",
    ];

    public static bool IsMat73(ReadOnlySpan<byte> start) =>
        start.Length >= 128 && start.StartsWith("MATLAB"u8) && start[124..128] is [0, 2, (byte)'I', (byte)'M'];

    /// <summary>The variables, as a 1 × 1 struct. MATLAB's own groups, such as <c>#refs#</c>, are left out.</summary>
    public static MatStructs Read(InputFile file) =>
        HdfFile.Read(file, HeaderBytes, root => new MatStructs(
            [1, 1],
            [
                root
                    .Names.Where(name => !name.StartsWith('#'))
                    .ToDictionary(name => name, name => Value(root[name], file)),
            ]
        ));

    private static MatValue Value(HdfNode node, InputFile file)
    {
        string? kind = node.Attribute(ClassAttribute);
        if (node.IsGroup)
        {
            if (node.HasAttribute("MATLAB_sparse"))
                return new MatOther([1, 1], "sparse array");
            return kind is null or "struct" ? Structs(node, file) : new MatOther([1, 1], kind);
        }

        if (node.HasAttribute("MATLAB_empty"))
            return Empty(node.Numbers(), kind, file);
        if (node.HoldsReferences)
            return new MatCells(node.Size, Cells(node, file));
        if (kind == "char")
            return Text(node.Numbers(), file);
        if (kind is not null && !NumberClasses.Contains(kind))
            return new MatOther(node.Size, kind);
        return node.HoldsNumbers
            ? node.Numbers()
            : new MatOther(node.Size, kind is null ? "HDF5 value" : "complex array");
    }

    private static MatValue[] Cells(HdfNode node, InputFile file) =>
        [.. node.Targets().Select(target => Value(target, file))];

    /// <summary>
    /// A struct array keeps each field as references with no class, which tells them from a cell array.
    /// </summary>
    private static MatStructs Structs(HdfNode group, InputFile file)
    {
        Dictionary<string, HdfNode> fields = group.Names.ToDictionary(name => name, name => group[name]);
        if (
            fields.Count == 0
            || !fields.Values.All(field => field.HoldsReferences && !field.HasAttribute(ClassAttribute))
        )
        {
            return new MatStructs([1, 1], [fields.ToDictionary(field => field.Key, field => Value(field.Value, file))]);
        }

        int[] size = fields.Values.First().Size;
        file.Require(
            fields.Values.All(field => field.Size.SequenceEqual(size)),
            "the fields of a struct array differ in size"
        );
        Dictionary<string, MatValue[]> columns = fields.ToDictionary(
            field => field.Key,
            field => Cells(field.Value, file)
        );
        return new MatStructs(
            size,
            [
                .. columns
                    .Values.First()
                    .Select((_, i) => columns.ToDictionary(column => column.Key, column => column.Value[i])),
            ]
        );
    }

    /// <summary>An empty array stores its dimensions in place of values.</summary>
    private static MatValue Empty(MatNumbers stored, string? kind, InputFile file)
    {
        file.Require(stored.Count is >= 2 and <= 32, "an empty array has no dimensions");
        int[] size = [.. Enumerable.Range(0, (int)stored.Count).Select(axis => (int)stored[axis])];
        file.Require(size.Min() == 0, "an empty array claims to have values");
        return kind switch
        {
            "char" => new MatText(size, []),
            "cell" => new MatCells(size, []),
            "struct" => new MatStructs(size, []),
            _ => new MatNumbers(size, stored.Codec, default),
        };
    }

    private static MatText Text(MatNumbers codes, InputFile file)
    {
        int rows = codes.Count == 0 ? 0 : codes.Size[0];
        file.Require(rows <= Limits.MatValues, $"it has a text of more than {Limits.MatValues} rows");
        return MatText.FromColumns(codes.Size, rows, (int)codes.Count, i => (char)codes[i]);
    }
}
