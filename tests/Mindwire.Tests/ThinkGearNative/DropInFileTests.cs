using System.Text.RegularExpressions;
using static Mindwire.Tests.ThinkGearNative.Vendor;

namespace Mindwire.Tests.ThinkGearNative;

public sealed class DropInFileTests : DropInFixture
{
    [Theory]
    [InlineData("clean.bin", 89_952, 175)]
    [InlineData("on-and-off-head.bin", 135_717, 265)]
    [InlineData("mobile2/streamLog.txt", 30_802, 60)]
    public void A_capture_gives_every_sample_and_summary(string name, int samples, int summaries)
    {
        foreach ((int type, int count) in new[] { (Raw, samples), (Delta, summaries) })
        {
            Assert.Equal(0, TG_Connect(Id, Repo.Data($"thinkgear/{name}"), 57600, FilePackets));
            Assert.Equal(count, ReadAll(type).Count);
        }
    }

    [Fact]
    public void Both_logs_equal_the_vendors_but_for_the_times()
    {
        string vendor = Repo.Data("thinkgear/short");
        Assert.Equal(0, TG_SetStreamLog(Id, Folder.File("streamLog.txt")));
        Assert.Equal(0, TG_SetDataLog(Id, Folder.File("dataLog.txt")));
        Assert.Equal(0, TG_Connect(Id, Path.Combine(vendor, "streamLog.txt"), 57600, FilePackets));

        Assert.Equal(16_896, ReadAll(Raw).Count);

        Assert.Equal(Untimed(Path.Combine(vendor, "dataLog.txt")), Untimed(Folder.File("dataLog.txt")));
        Assert.Equal(Untimed(Path.Combine(vendor, "streamLog.txt")), Untimed(Folder.File("streamLog.txt")));
    }

    [Fact]
    public void A_stream_log_with_comments_replays()
    {
        string log = Folder.File("log.txt");
        File.WriteAllText(log, "old");
        Assert.Equal(0, TG_SetStreamLog(Id, log));
        Assert.Equal(0, TG_WriteStreamLog(Id, 1, "# AA AA 04 80 02 00 0C 71"));
        ConnectTo(RawPackets([-21]));
        Assert.Equal(1, TG_ReadPackets(Id, -1));
        Assert.Equal(0, TG_WriteStreamLog(Id, 0, " # end"));
        Assert.Equal(0, TG_SetStreamLog(Id, ""));

        Assert.Equal(["", "T: # AA AA 04 80 02 00 0C 71", "T:  AA AA 04 80 02 FF EB 93 # end"], Untimed(log));
        Assert.Equal(0, TG_Connect(Id, log, 57600, FilePackets));
        Assert.Equal([-21], ReadAll(Raw));
    }

    [Fact]
    public void Values_stay_and_their_status_tells_of_the_last_read()
    {
        ConnectTo([.. Summary, .. RawPackets([12, -10])]);

        Assert.Equal(0, TG_ReadPackets(Id, 0));
        Assert.Equal(1, TG_ReadPackets(Id, 1));
        Assert.Equal(
            [0, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1],
            Enumerable.Range(0, 13).Select(type => TG_GetValueStatus(Id, type))
        );
        Assert.Equal(2, TG_ReadPackets(Id, -1));
        Assert.Equal((0, 1), (TG_GetValueStatus(Id, Attention), TG_GetValueStatus(Id, Raw)));
        Assert.Equal(-2, TG_ReadPackets(Id, 1));
        Assert.Equal(
            [0, 0, 13, 61, -10, 148, 66, 11, 100, 77, 61, 7, 5],
            Enumerable.Range(0, 13).Select(type => TG_GetValue(Id, type))
        );
    }

    [Fact]
    public void A_packet_behind_a_damaged_length_at_the_end_is_read()
    {
        ConnectTo([0xAA, 0xAA, 0x60, .. RawPackets([12, 13])]);

        Assert.Equal([12, 13], ReadAll(Raw));
    }

    // A Butterworth filter passes 1/√2 at its edge.
    [Theory]
    [InlineData(512, 4, 990, 1001)]
    [InlineData(512, 30, 700, 710)]
    [InlineData(512, 60, 40, 60)]
    [InlineData(0, 60, 990, 1001)]
    [InlineData(256, 60, 990, 1001)]
    public void The_low_pass_ends_at_30_Hz_and_any_other_rate_turns_it_off(
        int rate,
        double hertz,
        float least,
        float most
    )
    {
        Assert.Equal(0, TG_EnableLowPassFilter(Id, 512));
        Assert.Equal(rate == 256 ? -2 : 0, TG_EnableLowPassFilter(Id, rate));
        ConnectTo(RawPackets(Enumerable.Range(0, 1024).Select(i => 1000 * Math.Sin(Math.Tau * hertz * i / 512))));

        Assert.InRange(ReadAll(Raw).Skip(512).Max(), least, most);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 2)]
    public void Blinks_come_only_when_asked_for(int on, int blinks)
    {
        Assert.Equal(0, TG_EnableBlinkDetection(Id, on));
        double[] hump = [.. Enumerable.Range(-512, 1024).Select(i => 800 * Math.Exp(-i * i / 1000.0))];
        ConnectTo([.. Summary, .. RawPackets([.. hump, .. hump])]);

        List<float> strengths = ReadAll(Blink);

        Assert.Equal(blinks, strengths.Count);
        Assert.All(strengths, strength => Assert.InRange(strength, 1, 255));
    }

    [Fact]
    public void Threads_that_share_a_connection_read_each_packet_once()
    {
        ConnectTo(RawPackets(Enumerable.Range(0, 20_000).Select(i => (double)i)));
        int packets = 0;

        Parallel.For(0, 4, _ =>
        {
            for (int count; (count = TG_ReadPackets(Id, 3)) > 0;)
                Interlocked.Add(ref packets, count);
        });

        Assert.Equal((20_000, 19_999f), (packets, TG_GetValue(Id, Raw)));
    }

    private static string[] Untimed(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return Regex
            .Replace(reader.ReadToEnd(), @"^\d{10}\.\d{3}:", "T:", RegexOptions.Multiline)
            .ReplaceLineEndings("\n")
            .Split('\n');
    }
}
