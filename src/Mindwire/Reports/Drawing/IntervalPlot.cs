using Mindwire.Evaluation;

namespace Mindwire.Reports.Drawing;

/// <summary>
/// Scores from 0 to 1 as dots with their intervals and chance levels: named rows, and panels side by side.
/// </summary>
internal static class IntervalPlot
{
    public const string HowToRead =
        "A dot is a score, its bar the 95 % interval, and the dashed line chance. "
        + "The dot is filled where the whole bar lies above chance.";

    private const double Top = 28;
    private const double Row = 26;
    private const double Gap = 18;

    private static readonly Axis Scale = new("", 0, 1);

    public static Markup Draw(
        IReadOnlyList<string> rows,
        IReadOnlyList<(string Title, IEnumerable<Score> Scores)> panels
    )
    {
        double labels = Math.Min(290, Svg.Letter * (rows.Max(row => row.Length) + 1)),
            width = (Svg.FullWidth - labels) / panels.Count;
        double bottom = Top + (Row * rows.Count);
        IEnumerable<string> spoken = panels.Select(panel =>
            $"{panel.Title}: {string.Join("; ", rows.Zip(panel.Scores, (row, score) => $"{row} {score}"))}."
        );
        Markup names = Markup.Each(rows, (row, i) =>
            $"""<text class="end" x="{labels}" y="{Middle(i) + 4}">{Svg.Fit(row, labels)}</text>"""
        );
        Markup plots = Markup.Each(panels, (panel, p) =>
            Panel(panel.Title, panel.Scores, labels + (p * width) + Gap, labels + ((p + 1) * width) - Gap, bottom)
        );
        return Svg.Image(Svg.FullWidth, bottom + 24, string.Join(' ', spoken), $"{names}\n{plots}");
    }

    private static double Middle(int row) => Top + (Row * (row + 0.5));

    private static Markup Panel(string title, IEnumerable<Score> scores, double left, double right, double bottom)
    {
        double X(double value) => Scale.Place(value, left, right);

        Markup Dot(Score score, int row)
        {
            double y = Middle(row);
            string fill = score.BeatsChance ? "filled" : "open";
            return $"""
                <path class="chance" d="M{X(score.Chance)} {Top + (Row * row)}v{Row}"/>
                <path class="line s0" d="M{X(score.Low)} {y}H{X(score.High)}"/>
                <circle class="dot s0 {fill}" cx="{X(score.Value)}" cy="{y}" r="4.5"/>
                """;
        }

        return $"""
            <text class="title" x="{left}" y="16">{Svg.FitTitle(title, right - left)}</text>
            {Markup.Each(Scale.Ticks, value => Svg.UprightTick(value, X(value), Top, bottom))}
            <path class="axis" d="M{left} {bottom}H{right}"/>{Markup.Each(scores, Dot)}
            """;
    }
}
