using Mindwire.Trials;

namespace Mindwire.Evaluation;

/// <summary>
/// How EEG and NIRS are each cut and described, and what classifies them. Stages are written as in a pipeline.
/// </summary>
public sealed record FusionOptions
{
    /// <summary>The classes, and the window, channels and filters of the EEG.</summary>
    public TrialOptions Eeg { get; init; } = new();

    /// <summary>The same for NIRS. Its classes default to those of the EEG, and its window to −2 to 15 s.</summary>
    public TrialOptions Nirs { get; init; } = new();

    /// <summary>The stages that make the features of the EEG.</summary>
    public string EegFeatures { get; init; } = "bandpower+log";

    /// <summary>The stages that make the features of NIRS.</summary>
    public string NirsFeatures { get; init; } = "haemoglobin+mean-slope";

    /// <summary>The classifier, with any steps before it, such as <c>pca+svm-rbf</c>.</summary>
    public string Classifier { get; init; } = "lda";

    /// <summary>
    /// A stage that selects features, such as <c>ga:generations=100</c>. All three are then also scored with it.
    /// </summary>
    public string? Selection { get; init; }
}
