namespace Mindwire.Bench;

/// <summary>Hours of a simulated MindWave at full speed: captured, then replayed through the parser into a BDF.</summary>
internal static class RecordingBench
{
    public static void Run(Bench bench)
    {
        foreach (int hours in (int[])[1, 8])
        {
            string capture = bench.Temporary($"{hours}.bin"),
                recording = bench.Temporary($"{hours}.bdf");
            bench.Command(
                "record",
                "--source",
                "sim:mindwave",
                "--speed",
                "max",
                "--seconds",
                $"{hours * 3600}",
                "-o",
                capture
            );
            Measured replay = bench.Command(
                "record",
                "--source",
                $"thinkgear:{capture}",
                "--speed",
                "max",
                "-o",
                recording,
                "--json"
            );
            Console.WriteLine(
                $"{hours} h: {replay.Seconds:0.0} s, {replay.Megabytes:0} MB; {Samples(capture)} samples sent, "
                    + $"{Samples(recording)} in the file, {replay.Json.GetProperty("lost")} lost"
            );
        }

        long Samples(string file) => bench.Command("info", file, "--json").Json.GetProperty("samples").GetInt64();
    }
}
