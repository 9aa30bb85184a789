namespace Mindwire.ThinkGear.Native;

/// <summary>Where a connection's bytes come from.</summary>
internal interface ILink : IDisposable
{
    /// <summary>Takes the bytes that are there, and never waits for more. A broken link throws.</summary>
    int Read(byte[] buffer);
}
