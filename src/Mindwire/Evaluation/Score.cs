namespace Mindwire.Evaluation;

/// <summary>A held-out score, with what is needed to judge it.</summary>
/// <param name="Value">The score.</param>
/// <param name="Low">The lower end of its 95 % confidence interval.</param>
/// <param name="High">The upper end.</param>
/// <param name="Chance">What the best guess without a signal would score.</param>
public readonly record struct Score(double Value, double Low, double High, double Chance)
{
    /// <summary>Whether the whole interval lies above chance.</summary>
    public bool BeatsChance => Low > Chance;

    /// <summary>The score as "0.710 (0.620 to 0.800), chance 0.500".</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Value:0.000} ({Low:0.000} to {High:0.000}), chance {Chance:0.000}");
}
