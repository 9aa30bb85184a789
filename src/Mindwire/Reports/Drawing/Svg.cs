namespace Mindwire.Reports.Drawing;

/// <summary>What all drawings share.</summary>
internal static class Svg
{
    /// <summary>The width of the page's column.</summary>
    public const int FullWidth = 810;

    /// <summary>The width of a typical letter in a label.</summary>
    public const double Letter = 7.8;

    private const int Styles = 8;

    /// <summary>A drawing, with the text that stands for it where it cannot be seen.</summary>
    public static Markup Image(double width, double height, string alternative, Markup content) =>
        $"""<svg role="img" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"""
        + $"<title>{alternative}</title>{content}</svg>";

    /// <summary>The CSS class that gives a series its colour and its dashes.</summary>
    public static string Series(int index) => "s" + Words.Number(index % Styles);

    public static Markup Legend(IEnumerable<string> names)
    {
        return $"""<ul class="legend">{Markup.Each(names, Entry)}</ul>""";

        static Markup Entry(string name, int index) =>
            $"""<li><svg aria-hidden="true" width="30" height="10">"""
            + $"""<path class="line {Series(index)}" d="M0 5H30"/></svg>{name}</li>""";
    }

    /// <summary>An upright line of the grid, with its value below it.</summary>
    public static Markup UprightTick(double value, double x, double top, double bottom) =>
        $"""<path class="grid" d="M{x} {top}V{bottom}"/>"""
        + $"""<text class="tick middle" x="{x}" y="{bottom + 16}">{Words.Number(value)}</text>""";

    /// <summary>As <see cref="Fit"/>, for bold letters.</summary>
    public static string FitTitle(string text, double width) => Fit(text, 0.87 * width);

    /// <summary>The text without its middle, where it is wider than that.</summary>
    public static string Fit(string text, double width)
    {
        int most = (int)(width / Letter);
        return text.Length <= most ? text : $"{text[..(most / 2)]}…{text[^((most - 1) / 2)..]}";
    }
}
