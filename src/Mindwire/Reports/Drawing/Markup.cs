using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Mindwire.Reports.Drawing;

/// <summary>
/// HTML or SVG, written as an interpolated string. Only the literal parts are markup: text in a hole is escaped, and
/// numbers ignore the locale. A plain string does not convert to it, so escaping cannot be forgotten.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + (8 * formattedCount));

    public static Markup Empty => new(0, 0);

    public static Markup Of(Markup markup) => markup;

    public static Markup Each<T>(IEnumerable<T> items, Func<T, Markup> write) => Each(items, (item, _) => write(item));

    public static Markup Each<T>(IEnumerable<T> items, Func<T, int, Markup> write)
    {
        Markup all = Empty;
        foreach (Markup part in items.Select(write))
            all.AppendFormatted(part);
        return all;
    }

    public static Markup When(bool condition, Markup markup) => condition ? markup : Empty;

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(Markup markup) => _text.Append(markup._text);

    public void AppendFormatted(string text) =>
        _text.Append(
            WebUtility.HtmlEncode(string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)))
        );

    /// <summary>The default format suits coordinates and counts.</summary>
    public void AppendFormatted(double number, string format = "0.#") =>
        _text.Append(number.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _text.ToString();
}
