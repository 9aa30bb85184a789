using System.Numerics;

namespace Mindwire.Tests.Support;

internal static class Near
{
    /// <summary>Asserts equal lengths, and that no value is NaN or further than the tolerance from the expected one.</summary>
    public static void Equal<TExpected, TActual>(
        IReadOnlyList<TExpected> expected,
        IReadOnlyList<TActual> actual,
        double tolerance
    )
        where TExpected : INumber<TExpected>
        where TActual : INumber<TActual>
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
        {
            double error = Math.Abs(double.CreateChecked(expected[i]) - double.CreateChecked(actual[i]));
            if (!(error <= tolerance))
                Assert.Fail($"At index {i}: expected {expected[i]}, got {actual[i]} (tolerance {tolerance}).");
        }
    }
}
