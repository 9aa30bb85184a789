namespace Mindwire.Decoding;

/// <summary>What a model makes of one trial.</summary>
/// <param name="Time">Seconds from the start of the recording to the trial's marker.</param>
/// <param name="Label">The likeliest class.</param>
/// <param name="Confidence">Its probability; with sliding windows, the mean over the trial's windows.</param>
/// <param name="Cue">The class that the marker names. The model does not see it.</param>
public sealed record Prediction(double Time, string Label, double Confidence, string Cue);
