using Mindwire.Studio;

namespace Mindwire.Tests.Studio;

public sealed class RemediesTests
{
    [Theory]
    [InlineData("Too few. Record more, or leave it out with --classes.", "Too few. Record more.")]
    [InlineData("They overlap. Use --split files.", "They overlap.")]
    [InlineData(
        "The prior lacks C3. Leave out --band, or train it with --channels.",
        "The prior lacks C3. Train on your own runs only, or start from another prior."
    )]
    [InlineData("There is no a--b.edf. Again. Again.", "There is no a--b.edf. Again. Again.")]
    public void No_option_is_advised(string message, string shown) => Assert.Equal(shown, Remedies.ForPage(message));
}
