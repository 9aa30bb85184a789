using static Mindwire.Tests.ThinkGearNative.Vendor;

namespace Mindwire.Tests.ThinkGearNative;

public sealed class DropInArgumentTests : DropInFixture
{
    [Fact]
    public void Both_names_give_the_version() => Assert.Equal((21, 21), (TG_GetDriverVersion(), TG_GetVersion()));

    [Theory]
    [InlineData(int.MinValue)]
    [InlineData(-1)]
    [InlineData(127)]
    [InlineData(128)]
    [InlineData(int.MaxValue)]
    public void Every_function_refuses_a_bad_id(int id)
    {
        string path = Folder.File("log");
        TG_Disconnect(id);
        TG_FreeConnection(id);

        int[] results =
        [
            TG_SetStreamLog(id, path),
            TG_SetDataLog(id, path),
            TG_WriteStreamLog(id, 1, "#"),
            TG_WriteDataLog(id, 1, "#"),
            TG_EnableLowPassFilter(id, 512),
            TG_EnableBlinkDetection(id, 1),
            TG_Connect(id, path, 57600, Packets),
            TG_ReadPackets(id, 1),
            TG_GetValueStatus(id, Raw),
            TG_SendByte(id, 0),
            TG_SetBaudrate(id, 9600),
            TG_SetDataFormat(id, Packets),
            TG_EnableAutoRead(id, 1),
            MWM15_getFilterType(id),
            MWM15_setFilterType(id, 4),
        ];

        Assert.All(results, result => Assert.Equal(-1, result));
        Assert.Equal(float.NaN, TG_GetValue(id, Raw));
    }

    [Theory]
    [InlineData(int.MinValue)]
    [InlineData(-2)]
    [InlineData(13)]
    [InlineData(50)]
    [InlineData(int.MaxValue)]
    public void Every_function_refuses_a_bad_number(int bad)
    {
        string port = Folder.File("port");

        Assert.Equal((-3, -4), (TG_Connect(Id, port, bad, Packets), TG_Connect(Id, port, 57600, bad)));
        Assert.All(
            [
                TG_GetValueStatus(Id, bad),
                TG_EnableLowPassFilter(Id, bad),
                TG_SetBaudrate(Id, bad),
                TG_SetDataFormat(Id, bad),
                MWM15_setFilterType(Id, bad),
            ],
            result => Assert.Equal(-2, result)
        );
        Assert.Equal(float.NaN, TG_GetValue(Id, bad));
    }

    [Fact]
    public void Bad_names_and_texts_are_refused()
    {
        foreach (string bad in new[] { Folder.Path, Folder.File("no/such"), Folder.File(new string('x', 5000)) })
        {
            Assert.Equal((-2, -2), (TG_SetStreamLog(Id, bad), TG_SetDataLog(Id, bad)));
            Assert.Equal((-2, -2), (TG_Connect(Id, bad, 57600, Packets), TG_Connect(Id, bad, 57600, FilePackets)));
        }

        Assert.Equal((-2, -2), (TG_Connect(Id, null!, 57600, Packets), TG_Connect(Id, "", 57600, FilePackets)));
        Assert.Equal((0, 0), (TG_SetStreamLog(Id, Folder.File("stream")), TG_SetDataLog(Id, Folder.File("data"))));
        Assert.Equal((-2, -2), (TG_WriteStreamLog(Id, 1, null), TG_WriteDataLog(Id, 1, null)));
        Assert.Equal(0, TG_WriteDataLog(Id, 1, "#"));
        Assert.Equal((0, 0), (TG_SetStreamLog(Id, null), TG_SetDataLog(Id, null)));
        Assert.Equal((-2, -2), (TG_WriteStreamLog(Id, 1, "#"), TG_WriteDataLog(Id, 1, "#")));
    }

    [Fact]
    public void Calls_that_need_a_port_fail_without_one()
    {
        Assert.Equal((-3, -3, -3), (TG_ReadPackets(Id, 1), TG_SendByte(Id, 0), TG_SetBaudrate(Id, 9600)));
        ConnectTo(Summary);
        Assert.Equal((-3, -2, -4), (TG_ReadPackets(Id, -5), TG_SendByte(Id, 0), TG_SetBaudrate(Id, 9600)));
        TG_Disconnect(Id);
        Assert.Equal(-3, TG_ReadPackets(Id, 1));
    }

    [Fact]
    public void There_are_128_ids_and_a_freed_one_is_bad_until_it_is_given_out_again()
    {
        int[] ids = [.. ParallelEnumerable.Range(0, 128).Select(_ => TG_GetNewConnectionId())];
        Array.ForEach(ids, TG_FreeConnection);

        Assert.Equal(Enumerable.Range(-1, 129).Except([Id]), ids.Order());
        Assert.Equal(-1, TG_ReadPackets(ids.Max(), 1));
    }

    [Fact]
    public void Any_bytes_are_read_to_their_end()
    {
        var random = new Random(4);
        ConnectTo([.. Summary, .. random.GetItems<byte>([0xAA, 0xAA, 0, 2, 4, 0x55, 0x80, 0x83, 0xFF], 100_000)]);
        Assert.Equal(0, TG_SetDataLog(Id, Folder.File("data")));

        Assert.True(TG_ReadPackets(Id, -1) > 1);
        Assert.Equal(-2, TG_ReadPackets(Id, -1));
    }

    // The library brings a second runtime, whose signal handlers must pass on what is not theirs.
    [Fact]
    public void The_program_still_catches_its_own_faults()
    {
        ConnectTo(Summary);
        GC.Collect();

        Assert.Throws<NullReferenceException>(() => Path.GetDirectoryName(null)!.Length);
    }
}
