namespace Mindwire.Stages;

/// <summary>Something that a stage found while it was fitted, for the output and the report.</summary>
internal abstract record FitNote;

/// <summary>
/// Values over the course of a fit, such as a loss for each epoch. They come from training data only.
/// </summary>
/// <param name="Title">What is shown, such as "Genetic search".</param>
/// <param name="Across">What the values are counted in, from 1, such as "generation".</param>
/// <param name="Up">What they measure, such as "inner accuracy".</param>
/// <param name="Series">Each line's name and values.</param>
internal sealed record FitCurve(
    string Title,
    string Across,
    string Up,
    IReadOnlyList<(string Name, float[] Values)> Series
) : FitNote;

/// <summary>What <c>auto</c> picked, as words that follow "auto picked".</summary>
internal sealed record Picked(string What) : FitNote;

/// <summary>The features that a selection kept, out of <paramref name="Total"/>.</summary>
internal sealed record ChosenFeatures(IReadOnlyList<string> Names, int Total) : FitNote;

/// <summary>How the sources behind spatial filters spread over the channels.</summary>
/// <param name="Channels">The names of the channels.</param>
/// <param name="Patterns">
/// For each filter, the class in which its source is strongest, and a weight for each channel.
/// </param>
internal sealed record SpatialPatterns(
    IReadOnlyList<string> Channels,
    IReadOnlyList<(int Label, float[] Weights)> Patterns
) : FitNote;
