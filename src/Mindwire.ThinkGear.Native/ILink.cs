namespace Mindwire.ThinkGear.Native;

/// <summary>Where a connection's bytes come from.</summary>
internal interface ILink : IDisposable
{
    /// <summary>Takes the bytes that are there, and never waits for more.</summary>
    /// <exception cref="IOException">The link is broken.</exception>
    int Read(byte[] buffer);
}
