using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Support;

internal static class Mutations
{
    private static readonly byte[][] Extremes =
    [
        [0, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0, 0, 0, 0x80],
        "99999999"u8.ToArray(),
        "-1"u8.ToArray(),
        "1e308"u8.ToArray(),
    ];

    /// <summary>
    /// Damages a small file in many seeded ways. Each must give a recording or a clear error, and allocate little.
    /// </summary>
    /// <param name="path">The file to damage. It is restored afterwards.</param>
    /// <param name="open">The file to open, where that is another.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="rounds">The number of damaged files.</param>
    public static void GiveARecordingOrAnError(
        string path,
        string? open = null,
        ReadOptions? options = null,
        int rounds = 600
    )
    {
        byte[] original = File.ReadAllBytes(path);
        var frames = new float[1 << 16];
        int refused = 0;
        for (int seed = 0; seed < rounds; seed++)
        {
            File.WriteAllBytes(path, Mutate(original, new Random(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                using RecordingReader reader = RecordingFile.Open(open ?? path, options);
                Assert.True(reader.Read(0, frames) > 0, "There are no samples.");
                Assert.Equal(1, reader.Read(reader.Info.SampleCount - 1, frames));
            }
            catch (MindwireException error)
            {
                Assert.Contains(Path.GetFileNameWithoutExtension(path), error.Message);
                refused++;
            }
            catch (Exception error)
            {
                Assert.Fail($"Seed {seed}: {error}");
            }

            Assert.True(
                GC.GetAllocatedBytesForCurrentThread() - before < 100_000_000,
                $"Seed {seed} allocates too much."
            );
        }

        File.WriteAllBytes(path, original);
        Assert.InRange(refused, 0, rounds - 1);
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            // Headers are at the start, so half the edits land there.
            int at = random.Next(random.Next(2) == 0 ? bytes.Count : Math.Min(bytes.Count, 1024));
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1:
                    bytes.RemoveAt(at);
                    break;
                case 2:
                    bytes.Insert(at, (byte)random.Next(256));
                    break;
                case 3 or 4:
                    byte[] extreme = Extremes[random.Next(Extremes.Length)];
                    at &= random.Next(2) == 0 ? ~3 : ~0;
                    for (int i = 0; i < extreme.Length && at + i < bytes.Count; i++)
                        bytes[at + i] = extreme[i];
                    break;
                default:
                    bytes[at] = (byte)random.Next(256);
                    break;
            }
        }

        return [.. bytes];
    }
}
