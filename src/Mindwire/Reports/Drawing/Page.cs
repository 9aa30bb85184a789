using Mindwire.Evaluation;

namespace Mindwire.Reports.Drawing;

/// <summary>The body of a report as it grows. It numbers the sections, figures and tables.</summary>
internal sealed class Page
{
    private readonly List<string> _sections = [];
    private int _figures;
    private int _tables;

    public Markup Body { get; } = Markup.Empty;

    public Markup Contents => $"""<nav aria-label="Contents"><ol>{Markup.Each(_sections, Link)}</ol></nav>""";

    public static Markup Cell(double score) => $"<td>{score:0.000}</td>";

    public static Markup Cell(Score? score) =>
        score is { } known
            ? Markup.Of($"<td>{known.Value:0.000} <small>{known.Low:0.000} to {known.High:0.000}</small></td>")
            : Markup.Of($"<td>–</td>");

    /// <summary>Text that may wrap between the stages and settings of a pipeline.</summary>
    public static Markup Breakable(string text)
    {
        return Markup.Each(text.Split('+'), (stage, i) => $"{Markup.When(i > 0, $"+<wbr/>")}{Settings(stage)}");

        static Markup Settings(string stage) =>
            Markup.Each(stage.Split(','), (setting, i) => $"{Markup.When(i > 0, $",<wbr/>")}{setting}");
    }

    public static Markup Row(string name, Markup cells) =>
        $"""<tr><th scope="row">{Breakable(name)}</th>{cells}</tr>""";

    public static Markup Headings(IEnumerable<string> names) =>
        Markup.Each(names, name => $"""<th scope="col">{Breakable(name)}</th>""");

    public void Add(Markup markup) => Body.AppendFormatted(Markup.Of($"{markup}\n"));

    public void Section(string title)
    {
        _sections.Add(title);
        Add($"""<h2 id="section-{_sections.Count}"><span>{_sections.Count}</span> {title}</h2>""");
    }

    public void Figure(Markup panels, string title, string howToRead) =>
        Add(
            $"""<figure><div class="panels">{panels}</div>"""
                + $"<figcaption><b>Figure {++_figures}. {title}.</b> {howToRead}</figcaption></figure>"
        );

    public void Table(string title, string howToRead, IEnumerable<string> headings, Markup rows) =>
        Add(
            $"""
            <div class="table"><table><caption><b>Table {++_tables}. {title}.</b> {howToRead}</caption>
            <thead><tr>{Headings(headings)}</tr></thead><tbody>{rows}</tbody></table></div>
            """
        );

    private static Markup Link(string title, int index) => $"""<li><a href="#section-{index + 1}">{title}</a></li>""";
}
