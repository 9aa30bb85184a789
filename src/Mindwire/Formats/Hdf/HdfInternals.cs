using System.Collections;
using System.Reflection;
using PureHDF.VOL.Native;

namespace Mindwire.Formats.Hdf;

/// <summary>
/// Two things that PureHDF 2.2.0 keeps private. Its public methods open the files that external links name as soon as
/// a group is listed, and search the whole file for each object reference.
/// </summary>
internal static class HdfInternals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly Type Reference = typeof(NativeFile).Assembly.GetType(
        "PureHDF.VOL.Native.NativeNamedReference",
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
