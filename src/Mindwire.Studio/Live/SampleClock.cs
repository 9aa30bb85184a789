using System.Diagnostics;

namespace Mindwire.Studio.Live;

/// <summary>
/// Tells which sample was taken at a moment. Blocks arrive late by varying amounts and never early, so the least late
/// of the last seconds sets the clock. That also follows the drift between the headset's clock and this one.
/// </summary>
/// <param name="rate">Samples in a real second.</param>
internal sealed class SampleClock(double rate)
{
    private const double MemoryMilliseconds = 5000;

    private static readonly long Origin = Stopwatch.GetTimestamp();

    // When each recent block came, and when sample 0 would have been due by its account.
    private readonly Queue<(double Arrived, double Zero)> _blocks = new();

    /// <summary>The server's clock in milliseconds, which pages set theirs by.</summary>
    public static double Now => Stopwatch.GetElapsedTime(Origin).TotalMilliseconds;

    /// <summary>
    /// How far <see cref="SampleAt"/> may be off, in milliseconds: half a sample, and how rare the least late blocks
    /// are.
    /// </summary>
    public double Error => (500 / rate) + (_blocks.Count > 0 ? ZeroOfFirstTenth - Zero : 0);

    private double Zero => _blocks.Min(block => block.Zero);

    private double ZeroOfFirstTenth => _blocks.Select(block => block.Zero).Order().ElementAt(_blocks.Count / 10);

    /// <summary>Notes that the samples before <paramref name="end"/> have arrived.</summary>
    public void Add(long end, double arrived)
    {
        _blocks.Enqueue((arrived, arrived - (1000 * end / rate)));
        while (arrived - _blocks.Peek().Arrived > MemoryMilliseconds)
            _blocks.Dequeue();
    }

    /// <summary>Null before the first block.</summary>
    public long? SampleAt(double moment) => _blocks.Count > 0 ? (long)Math.Round((moment - Zero) * rate / 1000) : null;
}
