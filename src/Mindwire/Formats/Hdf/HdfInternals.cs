using System.Collections;
using System.Reflection;
using PureHDF.VOL.Native;

namespace Mindwire.Formats.Hdf;

/// <summary>
/// What PureHDF 2.2.0 keeps private. Its public methods open the files that external links name as soon as a group is
/// listed, search the whole file for each object reference, and do not tell how large a chunk is stored.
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

    /// <summary>The bytes that a chunk takes in the file, as its index claims; 0 where none was written.</summary>
    /// <param name="reader">What PureHDF gives its cache to load the chunk with: a closure over the index.</param>
    /// <param name="chunk">Its number.</param>
    public static ulong StoredBytes(Func<Memory<byte>> reader, ulong chunk)
    {
        object closure = reader.Target!;
        object index = closure.GetType().GetFields(Any).Single(field => field.FieldType == ChunkIndex).GetValue(closure)!;
        bool isEmpty = (bool)ChunkIndex.GetField("_readingChunkIndexAddressIsUndefined", Any)!.GetValue(index)!;
        if (isEmpty)
            return 0;
        object place = Call(index, "GetReadChunkInfo", chunk);
        return Get(place, "Address") is ulong.MaxValue ? 0 : (ulong)Get(place, "Size");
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

    private static object Call(object owner, string method, params object[] arguments) =>
        owner
            .GetType()
            .GetMethod(method, Any)!
            .Invoke(owner, Any | BindingFlags.DoNotWrapExceptions, null, arguments, null)!;
}
