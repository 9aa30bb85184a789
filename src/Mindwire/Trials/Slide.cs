namespace Mindwire.Trials;

/// <summary>Windows that slide through a trial.</summary>
/// <param name="Length">The length of each window in seconds.</param>
/// <param name="Step">Seconds from the start of one to the start of the next.</param>
public readonly record struct Slide(double Length, double Step);
