using System.Text.RegularExpressions;

namespace Mindwire.Tests;

public partial class LayeringTests
{
    private static readonly string Library = Path.Combine(Repo.Root, "src", "Mindwire");

    [Fact]
    public void A_folder_uses_only_those_that_the_architecture_page_lists_before_it()
    {
        string page = File.ReadAllText(Path.Combine(Repo.Root, "docs", "architecture.md"));
        string[] order = [.. FolderRow().Matches(page).Select(match => match.Groups[1].Value)];
        Assert.Equal(
            Directory.GetDirectories(Library).Select(Path.GetFileName).Except(["bin", "obj"]).Order(),
            order.Order()
        );

        for (int i = 0; i < order.Length; i++)
        {
            foreach (
                string file in Directory.GetFiles(Path.Combine(Library, order[i]), "*.cs", SearchOption.AllDirectories)
            )
            {
                string source = File.ReadAllText(file);
                Assert.All(order[(i + 1)..], later =>
                    Assert.False(source.Contains($"using Mindwire.{later}"), $"{file} uses {later}.")
                );
                Assert.False(order[i] != "Numerics" && UnsafeCode().IsMatch(source), $"{file} has unsafe code.");
            }
        }
    }

    [GeneratedRegex(@"^\| `(\w+)/` \|", RegexOptions.Multiline)]
    private static partial Regex FolderRow();

    [GeneratedRegex(@"\bunsafe\b|\bUnsafe\.")]
    private static partial Regex UnsafeCode();
}
