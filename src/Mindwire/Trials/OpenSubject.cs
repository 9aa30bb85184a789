using Mindwire.Signals;

namespace Mindwire.Trials;

/// <summary>A subject whose recordings are open.</summary>
internal sealed class OpenSubject : IDisposable
{
    private readonly RecordingReader?[] _readers;

    public OpenSubject(Subject subject, CancellationToken cancellation)
    {
        Subject = subject;
        _readers = new RecordingReader?[subject.Runs.Count];
        try
        {
            Readers = Work.Map(_readers.Length, i => _readers[i] = subject.Runs[i].Open(), cancellation);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Subject Subject { get; }

    public IReadOnlyList<RecordingReader> Readers { get; }

    /// <summary>The markers of all its recordings.</summary>
    public IEnumerable<Marker> Markers => Readers.SelectMany(reader => reader.Info.Markers);

    public void Dispose() => Array.ForEach(_readers, reader => reader?.Dispose());
}
