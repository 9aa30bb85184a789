using System.Runtime.InteropServices;
using static Mindwire.Tests.ThinkGearNative.Vendor;

namespace Mindwire.Tests.ThinkGearNative;

/// <summary>
/// A connection of the library that scripts/publish-thinkgear built. Its ids are shared, so tests take turns.
/// </summary>
[Collection("ThinkGear drop-in")]
public abstract class DropInFixture : IDisposable
{
    static DropInFixture() =>
        NativeLibrary.SetDllImportResolver(typeof(Vendor).Assembly, (name, _, _) =>
            name == "ThinkGear" ? NativeLibrary.Load(Library) : 0
        );

    protected DropInFixture()
    {
        if (!File.Exists(Library))
            Tool.Missing(Library);
        Id = TG_GetNewConnectionId();
    }

    protected static string Library =>
        Path.Combine(
            Repo.Root,
            "artifacts",
            "thinkgear",
            OperatingSystem.IsWindows() ? "ThinkGear.dll"
                : OperatingSystem.IsMacOS() ? "libThinkGear.dylib"
                : "libThinkGear.so"
        );

    /// <summary>
    /// The vendor's example: signal 0; bands 148, 66, 11, 100, 77, 61, 7, 5; attention 13; meditation 61.
    /// </summary>
    protected static byte[] Summary =>
        Convert.FromHexString("AAAA200200831800009400004200000B00006400004D00003D000007000005040D053D34");

    protected int Id { get; }

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        TG_FreeConnection(Id);
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static byte[] RawPackets(IEnumerable<double> samples) =>
        [
            .. samples
                .Select(sample => (short)Math.Round(sample))
                .SelectMany(raw =>
                    new byte[] { 0xAA, 0xAA, 4, 0x80, 2, (byte)(raw >> 8), (byte)raw, (byte)~(0x82 + (raw >> 8) + raw) }
                ),
        ];

    protected static void Eventually(Func<bool> holds) =>
        Assert.True(SpinWait.SpinUntil(holds, TimeSpan.FromSeconds(30)));

    protected void ConnectTo(byte[] bytes)
    {
        string path = Folder.File(Path.GetRandomFileName());
        File.WriteAllBytes(path, bytes);
        Assert.Equal(0, TG_Connect(Id, path, 57600, FilePackets));
    }

    /// <summary>The loop of the vendor's sample, until nothing is left.</summary>
    protected List<float> ReadAll(int type)
    {
        List<float> values = [];
        while (TG_ReadPackets(Id, 1) >= 0)
        {
            if (TG_GetValueStatus(Id, type) != 0)
                values.Add(TG_GetValue(Id, type));
        }

        return values;
    }
}
