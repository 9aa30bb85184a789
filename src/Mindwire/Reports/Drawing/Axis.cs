namespace Mindwire.Reports.Drawing;

/// <summary>A range of values with a title and round ticks.</summary>
internal sealed record Axis(string Title, double Low, double High)
{
    private static readonly int[] Factors = [1, 2, 5, 10];

    /// <summary>Whether the values are counts, so that no tick falls between two.</summary>
    public bool IsWhole { get; init; }

    public IEnumerable<double> Ticks
    {
        get
        {
            double step = Step,
                first = Math.Ceiling((Low / step) - 1e-6);
            return Enumerable
                .Range(0, (int)(Math.Floor((High / step) + 1e-6) - first) + 1)
                .Select(i => (first + i) * step);
        }
    }

    private double Step
    {
        get
        {
            double least = Math.Max((High - Low) / 6, IsWhole ? 1 : 1e-4),
                power = Math.Pow(10, Math.Floor(Math.Log10(least)));
            return power * Factors.First(factor => factor * power >= least * (1 - 1e-9));
        }
    }

    /// <summary>The axis between the round numbers that enclose the finite values.</summary>
    public static Axis Around(string title, IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double margin = finite.Max() - finite.Min() < 1e-3 ? 0.05 : 0;
        var tight = new Axis(title, finite.Min() - margin, finite.Max() + margin);
        return new Axis(
            title,
            Math.Floor(tight.Low / tight.Step) * tight.Step,
            Math.Ceiling(tight.High / tight.Step) * tight.Step
        );
    }

    /// <summary>Where a value lies, if the axis runs between those coordinates.</summary>
    public double Place(double value, double from, double to) =>
        from + ((to - from) * Math.Clamp((value - Low) / (High - Low), 0, 1));
}
