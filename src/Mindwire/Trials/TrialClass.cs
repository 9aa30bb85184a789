namespace Mindwire.Trials;

/// <summary>A marker that starts trials, and the class that they belong to.</summary>
/// <param name="Marker">The marker's label in the recording, such as <c>T1</c>.</param>
/// <param name="Name">The name of the class, which is also the command that a model gives for it.</param>
public sealed record TrialClass(string Marker, string Name);
