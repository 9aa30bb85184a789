namespace Mindwire.Spelling;

/// <summary>A symbol that a speller settled on.</summary>
/// <param name="Time">Seconds from the start of the signal to the last flash that counted.</param>
/// <param name="Symbol">The likeliest one.</param>
/// <param name="Confidence">
/// Its probability, if flashes are independent. They are not quite, so it errs on the high side.
/// </param>
/// <param name="Repetitions">How often each row and column had flashed.</param>
/// <param name="Wanted">The symbol that was asked for, where known. The speller does not use it.</param>
public sealed record SpelledSymbol(double Time, string Symbol, double Confidence, int Repetitions, string? Wanted);
