using System.Threading.Channels;

namespace Mindwire.Tests.Devices.Connector;

/// <summary>Keeps what a user would be told.</summary>
internal sealed class Notes : IProgress<string>
{
    private readonly Channel<string> _notes = Channel.CreateUnbounded<string>();

    public void Report(string value) => _notes.Writer.TryWrite(value);

    public Task<string> NextAsync() => _notes.Reader.ReadAsync().AsTask().WaitAsync(TextSocket.Patience);
}
