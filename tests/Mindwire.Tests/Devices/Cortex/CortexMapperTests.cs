using Mindwire.Signals;

namespace Mindwire.Tests.Devices.Cortex;

public sealed class CortexMapperTests
{
    [Theory]
    [InlineData(1, 128)]
    [InlineData(2, 256)]
    public async Task Columns_in_any_order_give_the_same_channels_and_lost_samples_are_counted(int seed, int rate)
    {
        await using var cortex = new CortexEmulator { IsLicensed = true, Rate = rate };
        cortex.Columns["eeg"] = [.. cortex.Columns["eeg"], "HighBitFlex", "SaturationFlag"];
        foreach (object[] columns in cortex.Columns.Values)
            new Random(seed).Shuffle(columns);
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        int[] sent = [0, 1, 3, rate - 1, rate, rate + 1, (2 * rate) + 2, (4 * rate) + 7];
        await cortex.PowersAsync(5);
        foreach (int n in sent)
            await cortex.EegAsync(n);
        await run.DrainAsync();

        IReadOnlyList<Channel> channels = run.Source.Layout.Channels;
        Assert.Equal(rate, run.Source.Layout.SampleRate);
        Assert.Equal(CortexEmulator.Sensors.Select(name => new Channel(name)), channels.Take(14));
        Assert.Equal(new Channel("POW.AF3.BetaL", "uV^2/Hz", ChannelKind.Feature) { NativeRate = 8 }, channels[16]);
        Assert.Equal(
            channels.Skip(14).Select(channel => channel.Name),
            Assert.Single(run.Readings<BandPowers>()).Names
        );
        Assert.Equal(sent, run.Frames.Select(frame => (int)frame.Number));
        Assert.All(run.Frames, frame =>
            Assert.Equal(
                [
                    .. Enumerable.Range(0, 14).Select(i => 4200 + (100 * i) + (frame.Number % rate / 4f)),
                    .. Enumerable.Range(5, 70).Select(i => (float)i),
                ],
                frame.Values
            )
        );
    }

    [Fact]
    public async Task A_change_of_the_clock_and_damaged_messages_lose_nothing_else()
    {
        await using var cortex = new CortexEmulator { IsLicensed = true };
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await cortex.EegAsync(0);
        string sid = $"\"sid\":\"{cortex.SessionId}\"";
        foreach (
            string text in new[]
            {
                "",
                "{",
                "[1]",
                "null",
                """{"a":1,"a":2}""",
                """{"warning":3}""",
                """{"id":"\ud800"}""",
                $$"""{"eeg":5,"com":[],"fac":[1,2,3,4,{}],"dev":[[[]]],{{sid}}}""",
            }
        )
        {
            await cortex.SendTextAsync(text);
        }

        await cortex.EegAsync((128 * 3600) + 1);
        await run.DrainAsync();
        Assert.Equal([0, 1], run.Frames.Select(frame => frame.Number));
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(false, true)]
    public async Task Commands_come_and_time_goes_on_while_the_frames_are_silent_or_refused(
        bool isLicensed,
        bool refusesPowers
    )
    {
        await using var cortex = new CortexEmulator
        {
            IsLicensed = isLicensed,
            RefusedStreams = { refusesPowers ? "pow" : "met" },
        };
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        for (int i = 0; i < 17; i++)
            await cortex.SampleAsync("com", i / 8.0, "lift", 0.5);
        await run.DrainAsync();
        Assert.Equal(Enumerable.Repeat(new Detection("lift", 0.5, false), 17), run.Readings<Detection>());
        Assert.InRange(run.Frames.Length / run.Source.Layout.SampleRate, 1.75, 2.125);
        Assert.All(run.Frames, frame => Assert.Equal(refusesPowers ? 0.5f : float.NaN, frame.Values[0]));
    }

    [Fact]
    public async Task Each_facial_sample_gives_its_strongest_action()
    {
        await using var cortex = new CortexEmulator();
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await cortex.SampleAsync("fac", 0, "neutral", "neutral", 0, "neutral", 0);
        await cortex.SampleAsync("fac", 0, "blink", "neutral", 0, "clench", 0.9);
        await cortex.SampleAsync("fac", 0, "lookL", "frown", 0.7, "smile", 0.4);
        await cortex.SampleAsync("fac", 0, "lookR", "surprise", 0, "neutral", 0);
        await run.DrainAsync();
        Assert.Equal(
            [new("neutral", 0, true), new("blink", 1, true), new("frown", 0.7, true), new Detection("lookR", 1, true)],
            run.Readings<Detection>()
        );
    }

    [Fact]
    public async Task Contact_comes_from_eq_until_the_nested_dev_gives_it()
    {
        await using var cortex = new CortexEmulator();
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await cortex.SampleByNameAsync("eq", 0, name => name switch
            {
                "batteryPercent" => 80,
                "overall" => 25,
                _ => 2,
            });
        await cortex.SampleByNameAsync("dev", 0, name => name switch
            {
                "BatteryPercent" => 61,
                "OVERALL" => 92,
                "T7" => 0,
                _ => 4,
            });
        await cortex.SampleByNameAsync("eq", 0, _ => 0);
        await cortex.SampleByNameAsync("dev", 0, name => name == "BatteryPercent" ? 60 : 0);
        await run.DrainAsync();
        ContactQuality[] contact = run.Readings<ContactQuality>();
        Assert.Equal(
            [(0.5, true), (13 / 14.0, true), (0, false)],
            contact.Select(one => (one.Value, one.Problem is null))
        );
        Assert.Equal(
            (14, 0, 1),
            (contact[1].Electrodes.Count, contact[1].Electrodes["T7"], contact[1].Electrodes["O1"])
        );
        Assert.Equal(
            [0.8, 0.61, 0.6],
            run.Readings<Meter>().Where(meter => meter.Name == "battery").Select(meter => meter.Value)
        );
    }

    [Theory]
    [InlineData("eng exc lex str rel int foc", "focus", 0.5)]
    [InlineData(
        "eng.isActive eng exc.isActive exc lex str.isActive str rel.isActive rel int.isActive int foc.isActive foc",
        "focus",
        null
    )]
    [InlineData(
        "attention.isActive attention eng.isActive eng exc.isActive exc lex str.isActive str rel.isActive rel "
            + "int.isActive int",
        "attention",
        null
    )]
    public async Task Every_layout_of_the_metrics_is_read(string columns, string name, double? stress)
    {
        await using var cortex = new CortexEmulator { Columns = { ["met"] = [.. columns.Split(' ')] } };
        await using CortexRun run = await CortexRun.OpenAsync(cortex);
        await cortex.SampleByNameAsync("met", 0, column => column switch
            {
                "foc" or "attention" => 0.75,
                "int" => null,
                _ => column.Contains('.') ? column != "str.isActive" : 0.5,
            });
        await run.DrainAsync();
        Assert.Equal(7, run.Readings<Meter>().Length);
        Assert.All(
            [new(name, 0.75), new("stress", stress), new("interest", null), new Meter("engagement", 0.5)],
            meter => Assert.Contains(meter, run.Readings<Meter>())
        );
    }
}
