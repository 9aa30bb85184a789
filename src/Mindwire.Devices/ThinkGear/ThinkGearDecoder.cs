using Mindwire.Formats.ThinkGear;

namespace Mindwire.Devices.ThinkGear;

/// <summary>Puts the bytes of one connection on a feed.</summary>
/// <param name="feed">Made with <see cref="ThinkGearSignal.Layout"/>.</param>
/// <param name="hasRaw">Whether raw samples come.</param>
/// <param name="blockSize">The frames after which it flushes the feed by itself.</param>
internal sealed class ThinkGearDecoder(HeadsetFeed feed, bool hasRaw, int blockSize = int.MaxValue)
{
    private readonly ThinkGearParser _parser = new();
    private readonly ThinkGearSignal _signal = new(feed, hasRaw);
    private long _damaged;
    private long _flushed = feed.NextSample;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        while (_parser.TryRead(ref bytes, out ThinkGearPacket packet))
            Add(packet);
    }

    /// <summary>Hands on all that is left at the end of the stream.</summary>
    public void End()
    {
        while (_parser.TryReadRest(out ThinkGearPacket packet))
            Add(packet);
        feed.Flush();
    }

    private void Add(in ThinkGearPacket packet)
    {
        if (_parser.DamagedPackets > _damaged)
            _signal.MarkDamage();
        _damaged = _parser.DamagedPackets;
        _signal.Add(packet);
        if (feed.NextSample - _flushed >= blockSize)
        {
            feed.Flush();
            _flushed = feed.NextSample;
        }
    }
}
