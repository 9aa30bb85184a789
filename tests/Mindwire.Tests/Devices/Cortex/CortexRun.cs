using Microsoft.Extensions.Time.Testing;
using Mindwire.Devices;
using Mindwire.Devices.Cortex;
using Mindwire.Signals;

namespace Mindwire.Tests.Devices.Cortex;

/// <summary>A source that reads from an emulator, on a clock that moves only when the test moves it.</summary>
internal sealed class CortexRun : IAsyncDisposable
{
    private readonly CortexEmulator _cortex;
    private readonly FakeTimeProvider _clock;
    private readonly CancellationTokenSource _limit = new(TimeSpan.FromMinutes(1));
    private readonly IAsyncEnumerator<SampleBlock> _reader;

    private CortexRun(CortexEmulator cortex, CortexSource source, FakeTimeProvider clock) =>
        (_cortex, Source, _clock, _reader) = (
            cortex,
            source,
            clock,
            source.ReadAsync(_limit.Token).GetAsyncEnumerator()
        );

    public CortexSource Source { get; }

    public List<SampleBlock> Blocks { get; } = [];

    public (long Number, float[] Values)[] Frames =>
        [
            .. Blocks.SelectMany(block =>
                block
                    .Frames.ToArray()
                    .Chunk(Source.Layout.Channels.Count)
                    .Select((values, i) => (block.FirstSample + i, values))
            ),
        ];

    public static async Task<CortexRun> OpenAsync(
        CortexEmulator cortex,
        CortexOptions? options = null,
        string address = "cortex:"
    )
    {
        var clock = new FakeTimeProvider();
        return new(
            cortex,
            (CortexSource)await Sources.OpenAsync(address, new() { Cortex = options ?? cortex.Options, Clock = clock }),
            clock
        );
    }

    public T[] Readings<T>() => [.. Blocks.SelectMany(block => block.Readings).OfType<T>()];

    /// <summary>Reads all that the emulator has sent, up to a warning that marks the end.</summary>
    public async Task DrainAsync()
    {
        string end = Guid.NewGuid().ToString();
        await _cortex.WarnAsync(26, end);
        await UntilAsync(
            () => Readings<Notice>().Any(notice => notice.Message.Contains(end, StringComparison.Ordinal)),
            movesClock: false
        );
    }

    public async Task UntilAsync(Func<bool> isDone, bool movesClock = true)
    {
        while (!isDone())
        {
            Task<bool> next = _reader.MoveNextAsync().AsTask();
            while (movesClock && await Task.WhenAny(next, Task.Delay(5)) != next)
                _clock.Advance(TimeSpan.FromMilliseconds(40));
            Assert.True(await next);
            Blocks.Add(_reader.Current);
        }
    }

    /// <summary>Moves the clock on, and lets the source act on each second.</summary>
    public async Task PassAsync(int seconds)
    {
        for (int i = 0; i < seconds; i++)
        {
            _clock.Advance(TimeSpan.FromSeconds(1));
            await Task.Delay(10);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _reader.DisposeAsync();
        await Source.DisposeAsync();
        _limit.Dispose();
    }
}
