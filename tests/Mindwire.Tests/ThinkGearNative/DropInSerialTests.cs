using static Mindwire.Tests.ThinkGearNative.Vendor;

namespace Mindwire.Tests.ThinkGearNative;

public sealed class DropInSerialTests : DropInFixture
{
    [Fact]
    public async Task Every_sample_comes_through_a_port()
    {
        using PtyPair cable = Connect();
        float[] sent = [.. Enumerable.Range(-2048, 4096).Select(i => (float)i)];
        List<float> read = [];
        Assert.Equal(-2, TG_ReadPackets(Id, 1));

        Task writing = Task.Run(() => cable.Device.Write(RawPackets(sent.Select(x => (double)x))));
        Eventually(() =>
        {
            read.AddRange(ReadAll(Raw));
            return read.Count >= sent.Length;
        });
        await writing;

        Assert.Equal(sent, read);
    }

    [Fact]
    public void Commands_are_sent_only_after_a_packet_at_the_present_speed()
    {
        using PtyPair cable = Connect();
        Assert.Equal((-3, -3), (TG_SendByte(Id, 0x01), MWM15_getFilterType(Id)));
        Hear(cable, Summary);
        Assert.Equal(0, TG_SendByte(Id, 0x102));
        Assert.Equal("02", Received(cable, 1));

        Assert.Equal(0, TG_SetBaudrate(Id, 9600));
        Assert.Equal(-3, TG_SendByte(Id, 0x03));
        Hear(cable, Summary);
        Assert.Equal(0, TG_SendByte(Id, 0x00));
        Assert.Equal("00", Received(cable, 1));
    }

    [Fact]
    public void The_mains_filter_is_set_asked_for_and_reported()
    {
        using PtyPair cable = Connect();
        Hear(cable, Summary);

        Assert.Equal((0, 0, 0), (MWM15_setFilterType(Id, 4), MWM15_setFilterType(Id, 5), MWM15_getFilterType(Id)));
        Assert.Equal("AAAA02BC0142" + "AAAA02BC0241" + "AAAA02BC0340", Received(cable, 18));
        Hear(cable, Convert.FromHexString("AAAA02BC053E"));
        Assert.Equal((1, 5f), (TG_GetValueStatus(Id, FilterType), TG_GetValue(Id, FilterType)));
    }

    [Fact]
    public void With_auto_read_a_value_is_new_until_it_is_fetched()
    {
        using PtyPair cable = Connect();
        Assert.Equal(0, TG_EnableAutoRead(Id, 1));

        cable.Device.Write([.. Summary, .. RawPackets([7])]);
        Eventually(() => TG_GetValue(Id, Raw) == 7);

        Assert.Equal(
            (1, 13f, 0),
            (TG_GetValueStatus(Id, Attention), TG_GetValue(Id, Attention), TG_GetValueStatus(Id, Attention))
        );
        Assert.Equal(0, TG_EnableAutoRead(Id, 0));
        Hear(cable, Summary);
    }

    [Fact]
    public void A_pulled_cable_is_an_error_and_the_id_connects_again()
    {
        using PtyPair cable = Connect();
        Hear(cable, Summary);
        Assert.Equal(0, TG_EnableAutoRead(Id, 1));

        cable.Unplug();
        Eventually(() => TG_ReadPackets(Id, 1) == -3);
        Assert.Equal((-3, -3), (TG_SendByte(Id, 0), TG_SetBaudrate(Id, 9600)));
        TG_Disconnect(Id);
        Assert.Equal(-2, TG_Connect(Id, cable.Port, 57600, Packets));

        cable.Plug();
        Assert.Equal(0, TG_Connect(Id, cable.Port, 57600, Packets));
        Hear(cable, Summary);
    }

    [Fact]
    public void Bare_samples_are_read_in_pairs()
    {
        using PtyPair cable = Connect();
        Assert.Equal(0, TG_SetDataFormat(Id, FiveVoltRaw));

        Hear(cable, [0x41, 0x81, 0x42]);

        Assert.Equal(unchecked((short)0x8142), TG_GetValue(Id, Raw));
    }

    [Fact]
    public void A_program_elsewhere_that_is_not_dotnet_opens_a_port()
    {
        const string Program = """
            import ctypes, sys
            library = ctypes.CDLL(sys.argv[1])
            print(library.TG_Connect(library.TG_GetNewConnectionId(), sys.argv[2].encode(), 57600, 0))
            """;
        using var cable = new PtyPair();

        Assert.Equal("0", Tool.Run("python3", "-c", Program, Library, cable.Port).Trim());
    }

    private static string Received(PtyPair cable, int count)
    {
        var bytes = new byte[count];
        cable.Device.ReadExactly(bytes);
        return Convert.ToHexString(bytes);
    }

    private PtyPair Connect()
    {
        var cable = new PtyPair();
        int result = TG_Connect(Id, cable.Port, 57600, Packets);
        if (result != 0)
            cable.Dispose();
        Assert.Equal(0, result);
        return cable;
    }

    private void Hear(PtyPair cable, byte[] packet)
    {
        cable.Device.Write(packet);
        Eventually(() => TG_ReadPackets(Id, 1) == 1);
    }
}
