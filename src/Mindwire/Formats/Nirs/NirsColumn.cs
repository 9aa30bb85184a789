using Mindwire.Formats.Values;
using Mindwire.Signals;

namespace Mindwire.Formats.Nirs;

/// <summary>A channel whose sample <c>s</c> is <c>Values[First + s * Stride] * Gain + Offset</c>.</summary>
internal sealed record NirsColumn(
    Channel Channel,
    MatNumbers Values,
    long First,
    int Stride,
    double Gain = 1,
    double Offset = 0
);
