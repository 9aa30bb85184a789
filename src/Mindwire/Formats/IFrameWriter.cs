using Mindwire.Signals;

namespace Mindwire.Formats;

/// <summary>Writes a signal to a stream as it comes, without knowing its length.</summary>
internal interface IFrameWriter
{
    /// <summary>Adds a marker. Give it before the frames that it lies in, where possible.</summary>
    void Mark(Marker marker);

    /// <summary>Adds whole frames; NaN for lost samples.</summary>
    void Write(ReadOnlySpan<float> frames);

    /// <summary>Writes what is held back. The stream stays open.</summary>
    void Finish();
}
