using System.Text;

namespace Mindwire.Formats.Tables;

/// <summary>
/// Joins letters with the accents that macOS stores apart from them. <see cref="string.Normalize()"/> needs ICU, which
/// the command does without, so this covers the letters of the European code pages.
/// </summary>
internal static class Accents
{
    // Each entry is a combining mark, then pairs of a plain letter and its accented form.
    private static readonly string[] Forms =
    [
        "\u0300aàeèiìoòuù",
        "\u0301aáeéiíoóuúyýcćlĺnńrŕsśzźαάεέηήιίοόυύωώ",
        "\u0302aâeêiîoôuû",
        "\u0303aãnñoõ",
        "\u0304aāeēiīoōuū",
        "\u0306aăgğий",
        "\u0307eėzż",
        "\u0308aäeëiïoöuüyÿеёії",
        "\u030Aaåuů",
        "\u030Boőuű",
        "\u030Ccčdďeělľnňrřsštťzž",
        "\u0326sștț",
        "\u0327cçgģkķlļnņsştţ",
        "\u0328aąeęiįuų",
    ];

    public static string Compose(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange('\u0300', '\u0328'))
            return text;
        var composed = new StringBuilder();
        foreach (char letter in text)
        {
            string? forms = composed.Length > 0 ? Array.Find(Forms, entry => entry[0] == letter) : null;
            int at = forms?.IndexOf(char.ToLowerInvariant(composed[^1]), StringComparison.Ordinal) ?? 0;
            if (at % 2 == 1)
                composed[^1] = char.IsUpper(composed[^1]) ? char.ToUpperInvariant(forms![at + 1]) : forms![at + 1];
            else
                composed.Append(letter);
        }

        return composed.ToString();
    }
}
