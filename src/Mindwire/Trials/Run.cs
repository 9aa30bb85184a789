using Mindwire.Signals;

namespace Mindwire.Trials;

/// <summary>One recording of a subject: its name for messages, and the way to open it.</summary>
internal sealed record Run(string Name, Func<RecordingReader> Open);
