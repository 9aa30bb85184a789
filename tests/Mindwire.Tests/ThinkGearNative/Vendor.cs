using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace Mindwire.Tests.ThinkGearNative;

/// <summary>The declarations of a program written for the vendor's library.</summary>
[SuppressMessage("Globalization", "CA2101", Justification = "Existing programs state no marshalling.")]
internal static class Vendor
{
    public const int Packets = 0,
        FiveVoltRaw = 1,
        FilePackets = 2;
    public const int Attention = 2,
        Raw = 4,
        Delta = 5,
        Blink = 37,
        FilterType = 49;

    [DllImport("ThinkGear")]
    public static extern int TG_GetDriverVersion();

    [DllImport("ThinkGear")]
    public static extern int TG_GetVersion();

    [DllImport("ThinkGear")]
    public static extern int TG_GetNewConnectionId();

    [DllImport("ThinkGear")]
    public static extern int TG_SetStreamLog(int id, string? path);

    [DllImport("ThinkGear")]
    public static extern int TG_SetDataLog(int id, string? path);

    [DllImport("ThinkGear")]
    public static extern int TG_WriteStreamLog(int id, int stamp, string? text);

    [DllImport("ThinkGear")]
    public static extern int TG_WriteDataLog(int id, int stamp, string? text);

    [DllImport("ThinkGear")]
    public static extern int TG_EnableLowPassFilter(int id, int rate);

    [DllImport("ThinkGear")]
    public static extern int TG_EnableBlinkDetection(int id, int on);

    [DllImport("ThinkGear")]
    public static extern int TG_Connect(int id, string port, int baud, int format);

    [DllImport("ThinkGear")]
    public static extern int TG_ReadPackets(int id, int count);

    [DllImport("ThinkGear")]
    public static extern int TG_GetValueStatus(int id, int type);

    [DllImport("ThinkGear")]
    public static extern float TG_GetValue(int id, int type);

    [DllImport("ThinkGear")]
    public static extern int TG_SendByte(int id, int value);

    [DllImport("ThinkGear")]
    public static extern int TG_SetBaudrate(int id, int baud);

    [DllImport("ThinkGear")]
    public static extern int TG_SetDataFormat(int id, int format);

    [DllImport("ThinkGear")]
    public static extern int TG_EnableAutoRead(int id, int on);

    [DllImport("ThinkGear")]
    public static extern void TG_Disconnect(int id);

    [DllImport("ThinkGear")]
    public static extern void TG_FreeConnection(int id);

    [DllImport("ThinkGear")]
    public static extern int MWM15_getFilterType(int id);

    [DllImport("ThinkGear")]
    public static extern int MWM15_setFilterType(int id, int type);
}
