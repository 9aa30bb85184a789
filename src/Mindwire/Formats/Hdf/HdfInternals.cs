using System.Collections;
using System.Reflection;
using PureHDF.VOL.Native;

namespace Mindwire.Formats.Hdf;

/// <summary>
/// What PureHDF 2.2.0 keeps private. Its public methods open the files that external links name as soon as a group is
/// listed, search the whole file for each object reference, and tell neither byte orders nor the sizes of chunks.
/// </summary>
internal static class HdfInternals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Type Reference = typeof(NativeFile).Assembly.GetType(
        "PureHDF.VOL.Native.NativeNamedReference",
        throwOnError: true
    )!;

    private static readonly Type ChunkIndex = typeof(NativeFile).Assembly.GetType(
        "PureHDF.VOL.Native.H5D_Chunk",
        throwOnError: true
    )!;

    public static NativeObject ObjectAt(NativeFile file, long address) =>
        (NativeObject)Call(Activator.CreateInstance(Reference, "", (ulong)address, file)!, "Dereference");

    /// <summary>The members of a group in the new style, with -1 as the address of a soft or external link.</summary>
    public static Dictionary<string, long> Members(NativeGroup group)
    {
        var members = new Dictionary<string, long>();
        foreach (object link in Links(group))
        {
            object target = Get(link, "LinkInfo");
            members[(string)Get(link, "LinkName")] =
                target.GetType().Name == "HardLinkInfo" ? (long)(ulong)Get(target, "HeaderAddress") : -1;
        }

        return members;
    }

    /// <summary>PureHDF gives the bytes of numbers as they are stored.</summary>
    public static bool IsBigEndian(NativeDataset numbers) =>
        Get(Get(Get(numbers, "InternalDataType"), "BitField"), "ByteOrder").ToString() == "BigEndian";

    /// <summary>Loads one chunk of an array.</summary>
    /// <param name="reader">What PureHDF gives its cache to load the chunk with: a closure over the index.</param>
    /// <param name="chunk">Its number.</param>
    /// <param name="checkSize">Is first given the bytes that the chunk takes in the file, as the index claims.</param>
    public static Memory<byte> LoadChunk(Func<Memory<byte>> reader, ulong chunk, Action<ulong> checkSize)
    {
        object closure = reader.Target!;
        object index = closure
            .GetType()
            .GetFields(Any)
            .Single(field => field.FieldType == ChunkIndex)
            .GetValue(closure)!;
        bool wasNeverWritten = (bool)ChunkIndex.GetField("_readingChunkIndexAddressIsUndefined", Any)!.GetValue(index)!;
        if (wasNeverWritten)
            return reader();
        ulong entry = EntryOf(index, chunk);
        object place = Call(index, "GetReadChunkInfo", entry);
        if (Get(place, "Address") is not ulong.MaxValue)
            checkSize((ulong)Get(place, "Size"));
        return (Memory<byte>)Call(index, "ReadChunk", entry);
    }

    /// <summary>
    /// An index that is a flat list has an entry for every chunk that the array could grow to have. PureHDF counts only
    /// those that it has, and so would take the wrong ones.
    /// </summary>
    private static ulong EntryOf(object index, ulong chunk)
    {
        ulong[] counts = (ulong[])Get(index, "ScaledDims");
        ulong[] mostCounts = (ulong[])Get(index, "ScaledMaxDims");
        bool isTree = index.GetType().Name.Contains("BTree", StringComparison.Ordinal);
        if (isTree || mostCounts.Skip(1).Contains(ulong.MaxValue))
            return chunk;
        ulong entry = 0,
            stride = 1;
        for (int axis = counts.Length - 1; axis >= 0; axis--)
        {
            entry += chunk % counts[axis] * stride;
            chunk /= counts[axis];
            stride *= mostCounts[axis];
        }

        return entry;
    }

    private static IEnumerable<object> Links(NativeGroup group) =>
        Items(Get(Get(group, "Header"), "HeaderMessages"))
            .Select(message => Get(message, "Data"))
            .SelectMany(data =>
                data.GetType().Name switch
                {
                    "LinkMessage" => [data],
                    "LinkInfoMessage" when Get(data, "BTree2NameIndexAddress") is not ulong.MaxValue => Items(
                        Call(group, "EnumerateLinkMessagesFromLinkInfoMessage", data)
                    ),
                    _ => [],
                }
            );

    private static IEnumerable<object> Items(object list) => ((IEnumerable)list).Cast<object>();

    private static object Get(object owner, string property) =>
        owner.GetType().GetProperty(property, Any)!.GetValue(owner)!;

    private static object Call(object owner, string method, params object[] arguments)
    {
        // A private method is found only on the type that declares it.
        MethodInfo found = owner.GetType().GetMethod(method, Any) ?? ChunkIndex.GetMethod(method, Any)!;
        return found.Invoke(owner, Any | BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
    }
}
