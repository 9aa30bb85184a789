using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Mindwire.ThinkGear.Native;

/// <summary>
/// The functions of the vendor's thinkgear.h. Each gives -1 for a bad id. The second argument of
/// <c>Connections.Call</c> is the function's documented result for a failure.
/// </summary>
internal static class Exports
{
    // The vendor promises no particular number.
    private const int DriverVersion = 21;

    [UnmanagedCallersOnly(EntryPoint = "TG_GetDriverVersion", CallConvs = [typeof(CallConvCdecl)])]
    public static int GetDriverVersion() => DriverVersion;

    [UnmanagedCallersOnly(EntryPoint = "TG_GetVersion", CallConvs = [typeof(CallConvCdecl)])]
    public static int GetVersion() => DriverVersion;

    [UnmanagedCallersOnly(EntryPoint = "TG_GetNewConnectionId", CallConvs = [typeof(CallConvCdecl)])]
    public static int GetNewConnectionId() => Connections.Add();

    [UnmanagedCallersOnly(EntryPoint = "TG_SetStreamLog", CallConvs = [typeof(CallConvCdecl)])]
    public static int SetStreamLog(int id, nint path) =>
        Connections.Call(id, -2, path, static (c, path) => c.StreamLog.Open(Text(path)));

    [UnmanagedCallersOnly(EntryPoint = "TG_SetDataLog", CallConvs = [typeof(CallConvCdecl)])]
    public static int SetDataLog(int id, nint path) =>
        Connections.Call(id, -2, path, static (c, path) => c.DataLog.Open(Text(path)));

    [UnmanagedCallersOnly(EntryPoint = "TG_WriteStreamLog", CallConvs = [typeof(CallConvCdecl)])]
    public static int WriteStreamLog(int id, int stamp, nint text) =>
        Connections.Call(id, -2, (stamp, text), static (c, a) => c.StreamLog.Note(a.stamp != 0, Text(a.text)) ? 0 : -2);

    [UnmanagedCallersOnly(EntryPoint = "TG_WriteDataLog", CallConvs = [typeof(CallConvCdecl)])]
    public static int WriteDataLog(int id, int stamp, nint text) =>
        Connections.Call(id, -2, (stamp, text), static (c, a) => c.DataLog.Note(a.stamp != 0, Text(a.text)) ? 0 : -2);

    [UnmanagedCallersOnly(EntryPoint = "TG_EnableLowPassFilter", CallConvs = [typeof(CallConvCdecl)])]
    public static int EnableLowPassFilter(int id, int rate) =>
        Connections.Call(id, -2, rate, static (c, rate) => c.Values.EnableLowPass(rate));

    [UnmanagedCallersOnly(EntryPoint = "TG_EnableBlinkDetection", CallConvs = [typeof(CallConvCdecl)])]
    public static int EnableBlinkDetection(int id, int on) =>
        Connections.Call(id, -2, on, static (c, on) => c.Values.EnableBlinks(on != 0));

    [UnmanagedCallersOnly(EntryPoint = "TG_Connect", CallConvs = [typeof(CallConvCdecl)])]
    public static int Connect(int id, nint port, int baud, int format) =>
        Connections.Call(id, -2, (port, baud, format), static (c, a) =>
            c.Connect(Text(a.port), a.baud, (StreamFormat)a.format)
        );

    [UnmanagedCallersOnly(EntryPoint = "TG_ReadPackets", CallConvs = [typeof(CallConvCdecl)])]
    public static int ReadPackets(int id, int count) =>
        Connections.Call(id, -3, count, static (c, count) => c.ReadPackets(count));

    /// <summary>Gives -2 for a bad type, where the vendor's ends the process.</summary>
    [UnmanagedCallersOnly(EntryPoint = "TG_GetValueStatus", CallConvs = [typeof(CallConvCdecl)])]
    public static int GetValueStatus(int id, int type) =>
        Connections.Call(id, -2, type, static (c, type) => c.Values.Status((DataType)type));

    /// <summary>Gives NaN for a bad id or type, because -1 and -2 are raw values.</summary>
    [UnmanagedCallersOnly(EntryPoint = "TG_GetValue", CallConvs = [typeof(CallConvCdecl)])]
    public static float GetValue(int id, int type) =>
        Connections.Call(id, float.NaN, float.NaN, type, static (c, type) => c.GetValue((DataType)type));

    [UnmanagedCallersOnly(EntryPoint = "TG_SendByte", CallConvs = [typeof(CallConvCdecl)])]
    public static int SendByte(int id, int value) =>
        Connections.Call(id, -3, value, static (c, value) => c.Send([(byte)value]));

    [UnmanagedCallersOnly(EntryPoint = "TG_SetBaudrate", CallConvs = [typeof(CallConvCdecl)])]
    public static int SetBaudrate(int id, int baud) =>
        Connections.Call(id, -3, baud, static (c, baud) => c.SetBaud(baud));

    [UnmanagedCallersOnly(EntryPoint = "TG_SetDataFormat", CallConvs = [typeof(CallConvCdecl)])]
    public static int SetDataFormat(int id, int format) =>
        Connections.Call(id, -2, format, static (c, format) => c.SetFormat((StreamFormat)format));

    [UnmanagedCallersOnly(EntryPoint = "TG_EnableAutoRead", CallConvs = [typeof(CallConvCdecl)])]
    public static int EnableAutoRead(int id, int on) =>
        Connections.Call(id, on != 0 ? -2 : -3, on, static (c, on) => c.EnableAutoRead(on != 0));

    [UnmanagedCallersOnly(EntryPoint = "TG_Disconnect", CallConvs = [typeof(CallConvCdecl)])]
    public static void Disconnect(int id) => Connections.Call(id, -3, 0, static (c, _) => c.Disconnect());

    [UnmanagedCallersOnly(EntryPoint = "TG_FreeConnection", CallConvs = [typeof(CallConvCdecl)])]
    public static void FreeConnection(int id) => Connections.Free(id);

    /// <summary>
    /// Asks a MindWave Mobile for its mains filter. The answer comes as <see cref="DataType.FilterType"/>.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "MWM15_getFilterType", CallConvs = [typeof(CallConvCdecl)])]
    public static int GetFilterType(int id) =>
        Connections.Call(id, -3, 0, static (c, _) => c.Send(MainsFilter.Question));

    [UnmanagedCallersOnly(EntryPoint = "MWM15_setFilterType", CallConvs = [typeof(CallConvCdecl)])]
    public static int SetFilterType(int id, int type) =>
        Connections.Call(id, -3, type, static (c, type) =>
            MainsFilter.Command(type) is { } command ? c.Send(command) : -2
        );

    // The system's code page on Windows and UTF-8 elsewhere, as C programs and DllImport pass it.
    private static string? Text(nint text) => Marshal.PtrToStringAnsi(text);
}
