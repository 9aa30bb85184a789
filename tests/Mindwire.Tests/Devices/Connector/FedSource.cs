using System.Threading.Channels;
using Mindwire.Formats.ThinkGear;
using Mindwire.Signals;

namespace Mindwire.Tests.Devices.Connector;

/// <summary>A source that delivers what the test hands it, when it does.</summary>
internal sealed class FedSource(SignalLayout layout) : SignalSource
{
    private readonly Channel<SampleBlock> _blocks = System.Threading.Channels.Channel.CreateUnbounded<SampleBlock>();

    public override string Name => "fed";

    public override SignalLayout Layout => layout;

    /// <summary>ThinkGear frames with these raw counts, under the values of <see cref="TextSocket.Summary"/>.</summary>
    public static SampleBlock Frames(params IEnumerable<int> counts) =>
        new(
            0,
            counts
                .SelectMany(count =>
                    new[]
                    {
                        (float)(count * ThinkGearPacket.MicrovoltsPerCount),
                        26,
                        53,
                        47,
                        16777215,
                        192141,
                        104988,
                        12357,
                        15869,
                        23037,
                        8339,
                        0,
                    }
                )
                .ToArray()
        );

    public void Add(SampleBlock block) => _blocks.Writer.TryWrite(block);

    public void Add(params Reading[] readings) => Add(new SampleBlock(0, default) { Readings = readings });

    public void End() => _blocks.Writer.TryComplete();

    public override IAsyncEnumerable<SampleBlock> ReadAsync(CancellationToken cancellationToken = default) =>
        _blocks.Reader.ReadAllAsync(cancellationToken);
}
