using Mindwire.Devices;
using Mindwire.Devices.ThinkGear;
using Mindwire.Signals;

namespace Mindwire.Tests.Devices.ThinkGear;

/// <summary>A source on one end of a pty pair, with all that it has delivered.</summary>
internal sealed class SerialRig : IAsyncDisposable, IProgress<string>
{
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromSeconds(60));
    private readonly SemaphoreSlim _reports = new(0);
    private SignalSource? _source;
    private IAsyncEnumerator<SampleBlock>? _reader;

    public PtyPair Cable { get; } = new();

    public List<SampleBlock> Blocks { get; } = [];

    public List<byte> Captured { get; } = [];

    public SourceOptions Options => new() { Progress = this, Capture = bytes => Captured.AddRange(bytes) };

    public CancellationToken Patience => _patience.Token;

    public SignalLayout Layout => _source!.Layout;

    public IEnumerable<Reading> Readings => Blocks.SelectMany(block => block.Readings);

    public IEnumerable<float[]> Frames =>
        Blocks.SelectMany(block => block.Frames.ToArray().Chunk(Layout.Channels.Count));

    public IEnumerable<int> Raw => Frames.Select(frame => ThinkGearBytes.Counts(frame[0]));

    public void Report(string value) => _reports.Release();

    /// <summary>Waits until the source says what it is waiting for, which it does once the port is open.</summary>
    public Task ReportAsync() => _reports.WaitAsync(Patience);

    public async Task OpenAsync(string baud = "@57600")
    {
        _source = await Sources.OpenAsync($"thinkgear:{Cable.Port}{baud}", Options, Patience);
        Assert.IsType<ThinkGearSource>(_source);
        _reader = _source.ReadAsync(Patience).GetAsyncEnumerator();
    }

    public Task SendAsync(byte[] bytes) => Cable.Device.WriteAsync(bytes, Patience).AsTask().WaitAsync(Patience);

    /// <summary>Opens the source, sends the bytes, and reads that many frames.</summary>
    public async Task PlayAsync(byte[] bytes, int frames)
    {
        Task opening = OpenAsync();
        await ReportAsync();
        Task sending = SendAsync(bytes);
        await opening;
        await ReadUntilAsync(() => Blocks.Sum(block => block.Frames.Length) >= frames * Layout.Channels.Count);
        await sending;
    }

    public async Task ReadUntilAsync(Func<bool> isDone)
    {
        while (!isDone())
        {
            Assert.True(await _reader!.MoveNextAsync());
            Blocks.Add(_reader.Current);
        }
    }

    /// <summary>Sends the bytes again and again until the task ends.</summary>
    public async Task RepeatAsync(byte[] bytes, Task until)
    {
        while (await Task.WhenAny(until, Task.Delay(30, Patience)) != until)
            await SendAsync(bytes);
        await until;
    }

    public async ValueTask DisposeAsync()
    {
        if (_reader is not null)
            await _reader.DisposeAsync();
        if (_source is not null)
            await _source.DisposeAsync();
        Cable.Dispose();
        _patience.Dispose();
        _reports.Dispose();
    }
}
