using Mindwire.Formats;

namespace Mindwire.Devices;

/// <summary>How a replayed or simulated source delivers its samples.</summary>
public sealed record SourceOptions
{
    /// <summary>The multiple of real time, above 0. <see cref="double.PositiveInfinity"/> never waits.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>Frames in a block, from 1 to 1048576; by default those of about 1/32 s.</summary>
    public int? BlockSize { get; init; }

    /// <summary>Chooses a simulator's noise and cue order. The same seed gives the same samples.</summary>
    public int Seed { get; init; }

    /// <summary>How a replayed file is read.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>The clock that sets the pace.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;
}
