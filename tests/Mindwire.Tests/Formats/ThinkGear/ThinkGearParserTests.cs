using Mindwire.Formats.ThinkGear;
using static Mindwire.Tests.Support.ThinkGearBytes;

namespace Mindwire.Tests.Formats.ThinkGear;

public sealed class ThinkGearParserTests
{
    private static readonly Dictionary<string, ThinkGearPacket> Vectors = new()
    {
        [
            "AA AA 20 02 00 83 18 00 00 94 00 00 42 00 00 0B 00 00 64 00 00 4D "
                + "00 00 3D 00 00 07 00 00 05 04 0D 05 3D 34"
        ] = new()
        {
            PoorSignal = 0,
            Bands = new(148, 66, 11, 100, 77, 61, 7, 5),
            Attention = new(13),
            Meditation = new(61),
        },
        [
            "AA AA 20 02 00 83 18 0D 22 56 02 EE 8D 01 9A 1C 00 30 45 00 3D FD "
                + "00 59 FD 00 20 93 01 EA 7D 04 04 05 2C 50"
        ] = new()
        {
            PoorSignal = 0,
            Bands = new(860758, 192141, 104988, 12357, 15869, 23037, 8339, 125565),
            Attention = new(4),
            Meditation = new(44),
        },
        ["AA AA 04 80 02 FF EB 93"] = new() { Raw = -21 },
        ["AA AA 04 80 02 00 0C 71"] = new() { Raw = 12 },
        ["AA AA 04 80 02 FF F6 88"] = new() { Raw = -10 },
        ["AA AA 04 80 02 00 D3 AA"] = new() { Raw = 211 },
        ["AA AA 04 80 02 AA AA 29"] = new() { Raw = -21846 },
        ["AA AA 04 D0 02 AB CD B5"] = new() { Dongle = DongleStatus.Linked, HeadsetId = 0xABCD },
        ["AA AA 02 D1 00 2E"] = new() { Dongle = DongleStatus.NotFound },
        ["AA AA 02 D3 00 2C"] = new() { Dongle = DongleStatus.Refused },
        ["AA AA 03 D4 01 00 2A"] = new() { Dongle = DongleStatus.Idle },
        ["AA AA 03 D4 01 01 29"] = new() { Dongle = DongleStatus.Searching },
        ["AA AA 00 FF"] = default,
    };

    [Fact]
    public void ReadsAndWritesTheVectorsOfTheProtocol()
    {
        var parser = new ThinkGearParser();
        Assert.Equal(Vectors.Values, Parse(Hex(string.Concat(Vectors.Keys)), parser));
        Assert.Equal(
            (Vectors.Count, 0, 0, 0),
            (parser.Packets, parser.DamagedPackets, parser.SkippedRows, parser.SkippedBytes)
        );
        Assert.All(Vectors, vector => Assert.Equal(Hex(vector.Key), Of(vector.Value)));
    }

    [Theory]
    [InlineData("AA AA 02 BA 04 41 AA AA 02 BC 04 3F", 0, 2, 0)]
    [InlineData("AA AA 03 80 02 05 78", 0, 1, 0)]
    [InlineData("AA AA C8", 1, 0, 3)]
    [InlineData("AA AA AA", 0, 0, 3)]
    [InlineData("AA AA 04 80 02 00 0C 70", 1, 0, 8)]
    [InlineData("AA AA 80 02 00 0C 71", 1, 0, 7)]
    public void CountsWhatItSkipsAndLosesNothingAfterIt(string start, int damaged, int rows, int bytes)
    {
        var parser = new ThinkGearParser();
        Assert.Equal<short>(
            [0, 1, 2],
            Parse([.. Hex(start), .. Ramp(0, 3)], parser).Where(p => p.Raw.HasValue).Select(p => p.Raw!.Value)
        );
        Assert.Equal((damaged, rows, bytes), (parser.DamagedPackets, parser.SkippedRows, parser.SkippedBytes));
    }

    [Fact]
    public void ALastPacketThatIsCutShortIsNoDamage()
    {
        for (int kept = 1; kept < 8; kept++)
        {
            var parser = new ThinkGearParser();
            Assert.Single(Parse(Ramp(0, 2)[..(8 + kept)], parser));
            Assert.Equal((0, kept), (parser.DamagedPackets, parser.SkippedBytes));
        }
    }

    [Fact]
    public void SkipsRowsOfAHigherLevel() =>
        Assert.Equal([new ThinkGearPacket { Meditation = new(40) }], Parse(Hex("AA AA 05 55 04 32 05 28 47")));

    [Fact]
    public void GivesEachOfSeveralRawSamplesInOnePacket() =>
        Assert.Equal<short?>([1, 2], Parse(Hex("AA AA 08 80 02 00 01 80 02 00 02 F8")).Select(packet => packet.Raw));

    [Theory]
    [InlineData(0, ESenseLevel.Unknown)]
    [InlineData(1, ESenseLevel.StronglyLowered)]
    [InlineData(40, ESenseLevel.Reduced)]
    [InlineData(41, ESenseLevel.Neutral)]
    [InlineData(100, ESenseLevel.Raised)]
    [InlineData(101, ESenseLevel.Unknown)]
    public void NamesLevels(byte value, ESenseLevel level) => Assert.Equal(level, new ESense(value).Level);

    [Fact]
    public void ReadsBackEveryKindOfValue()
    {
        var packet = new ThinkGearPacket
        {
            Raw = -32768,
            PoorSignal = 170,
            Attention = new(85),
            Meditation = new(2),
            Bands = new(0.5f, 1e9f, 3, 4, 5, 6, 7, 8),
            BlinkStrength = 9,
            Battery = 10,
            HeartRate = 11,
            BeatInterval = 0xAAAA,
            Raw8Bit = 13,
            RawMarker = 0,
            Dongle = DongleStatus.Unlinked,
            HeadsetId = 14,
        };
        Assert.Equal([packet], Parse(Of(packet)));
    }

    [Fact]
    public void ALostByteCostsAtMostItsOwnPacket()
    {
        for (int value = -300; value < 300; value++)
        {
            byte[] bytes = Ramp(value - 1, 24);
            for (int lost = 8; lost < 16; lost++)
            {
                HashSet<short?> read =
                [
                    .. Parse([.. bytes[..lost], .. bytes[(lost + 1)..]]).Select(packet => packet.Raw),
                ];
                Assert.DoesNotContain(Enumerable.Range(value - 1, 24), other =>
                    other != value && !read.Contains((short)other)
                );
            }
        }
    }

    [Fact]
    public void AnyBytesInAnyChunksGiveTheSameValuesAndCounts()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            byte[] bytes = [.. Enumerable.Range(0, 60).SelectMany(_ => Piece(random))];
            ThinkGearParser whole = new(),
                split = new();
            Assert.Equal(Parse(bytes, whole), Parse(bytes, split, () => random.Next(1 + (seed % 40)) + 1));
            Assert.Equal(
                (whole.DamagedPackets, whole.SkippedRows, whole.SkippedBytes),
                (split.DamagedPackets, split.SkippedRows, split.SkippedBytes)
            );
            Assert.True(whole.Packets > 0);
        }
    }

    [Fact]
    public void AllocatesNothing()
    {
        byte[] bytes = [.. Ramp(0, 5000), .. Summary(), .. Hex("AA AA C8 AA AA 50"), .. Ramp(0, 5000)];
        (ThinkGearParser parser, BlinkDetector blinks, byte[] room) = (
            new(),
            new(),
            new byte[ThinkGearWriter.MostBytes]
        );
        Allocated();
        Assert.Equal(0, Allocated());

        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (
                ReadOnlySpan<byte> rest = bytes;
                parser.TryRead(ref rest, out ThinkGearPacket packet);
                blinks.Add(packet.Raw ?? 0)
            )
            {
                ThinkGearWriter.Write(packet, room);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Theory]
    [InlineData(0.3, 500, 1)]
    [InlineData(0.3, 120, 0)]
    [InlineData(0.3, -300, 0)]
    [InlineData(0.01, 900, 0)]
    public void ABlinkIsALargePositiveHumpWhateverTheLevelAndTheHum(double seconds, double height, int blinks)
    {
        var detector = new BlinkDetector();
        IEnumerable<double> samples = Enumerable
            .Range(-512, 2048)
            .Select(i => i / 512.0)
            .Select(t =>
                900
                + (300 * Math.Sin(Math.Tau * 50 * t))
                + (t > 0 && t < seconds ? height * Math.Pow(Math.Sin(Math.PI * t / seconds), 2) : 0)
            );
        Assert.Equal(blinks, samples.Count(sample => detector.Add((short)sample) > 0));
    }

    /// <summary>Noise rich in the protocol's own bytes, bare or inside a packet with a right checksum.</summary>
    private static byte[] Piece(Random random)
    {
        byte[] likely =
        [
            0xAA,
            0xAA,
            0x55,
            0x80,
            0x81,
            0x83,
            0x86,
            0xD0,
            0xD4,
            0,
            1,
            2,
            24,
            32,
            169,
            (byte)random.Next(256),
        ];
        byte[] noise = random.GetItems(likely, random.Next(random.Next(2) == 0 ? 8 : 170));
        return random.Next(2) == 0
            ? noise
            : [0xAA, 0xAA, (byte)noise.Length, .. noise, (byte)~noise.Sum(value => value)];
    }
}
