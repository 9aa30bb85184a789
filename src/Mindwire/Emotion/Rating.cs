namespace Mindwire.Emotion;

/// <summary>The scales on which DEAP's subjects rated each video.</summary>
public enum Rating
{
    /// <summary>From unpleasant to pleasant.</summary>
    Valence,

    /// <summary>From calm to excited.</summary>
    Arousal,

    /// <summary>From helpless to in control.</summary>
    Dominance,

    /// <summary>How much the subject liked the video.</summary>
    Liking,
}
