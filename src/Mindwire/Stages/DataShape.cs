using Mindwire.Signals;

namespace Mindwire.Stages;

/// <summary>The kinds of value that flow between stages.</summary>
internal enum ShapeKind
{
    Signal,
    Covariance,
    Covariances,
    Features,
    Scores,
}

/// <summary>What the numbers of one example mean. Every example is a flat row of <see cref="Length"/> floats.</summary>
internal abstract record DataShape(ShapeKind Kind, int Length);

/// <summary>A window of <paramref name="Samples"/> frames.</summary>
internal sealed record SignalShape(SignalLayout Layout, int Samples)
    : DataShape(ShapeKind.Signal, Samples * Layout.Channels.Count)
{
    /// <summary>Whether a high-pass or a reference has taken the steady level out of the signal.</summary>
    public bool LacksLevel { get; init; }
}

/// <summary>A full symmetric matrix with a row and a column for each channel.</summary>
internal sealed record CovarianceShape(IReadOnlyList<Channel> Channels)
    : DataShape(ShapeKind.Covariance, Channels.Count * Channels.Count);

/// <summary>A feature vector. <paramref name="NameOf"/> gives the name of a feature from its index.</summary>
internal sealed record FeatureShape(int Length, Func<int, string> NameOf) : DataShape(ShapeKind.Features, Length)
{
    /// <summary>The same features for one channel after another, named like "O1 alpha".</summary>
    public static FeatureShape PerChannel(IReadOnlyList<Channel> channels, int count, Func<int, string> nameOf) =>
        new(channels.Count * count, i => $"{ChannelNames.Plain(channels[i / count].Name)} {nameOf(i % count)}");
}

/// <summary>One score a class: its log-probability, up to a constant that all classes share.</summary>
internal sealed record ScoreShape(int Length) : DataShape(ShapeKind.Scores, Length);
