using Mindwire.Reports.Drawing;

namespace Mindwire.Reports.Sections;

/// <summary>The version, and the command that gives the same result.</summary>
internal static class ReproductionSection
{
    public static void Write(Page page, IReadOnlyList<string> command)
    {
        page.Section("Reproducing this report");
        string version = typeof(Report).Assembly.GetName().Version!.ToString(3);
        page.Add($"<p>Made with Mindwire {version}. The same version, data and seed give the same scores.</p>");
        if (command.Count == 0)
            return;
        Markup words = Markup.Each(command, (word, i) => $"{(i > 0 ? " " : "")}<span>{Quote(word)}</span>");
        page.Add(
            $"<p>Run this from the same folder, in a shell such as bash or zsh:</p><pre><code>{words}</code></pre>"
        );
    }

    private static string Quote(string word) =>
        word is [not '=', ..] && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-+=:,./@%".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
