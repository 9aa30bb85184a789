using Mindwire.Signals;

namespace Mindwire.Tests.Signals;

public class ChannelNamesTests
{
    [Theory]
    [InlineData("C3..")]
    [InlineData("EEG C3")]
    [InlineData("EEG.C3")]
    [InlineData("EEG C3-Ref")]
    [InlineData("c3")]
    public void A_name_matches_as_recorders_write_it(string written) =>
        Assert.Equal(1, ChannelNames.IndexOf([new("FC3"), new(written)], "C3"));

    [Fact]
    public void An_exact_name_wins_over_a_loose_one() =>
        Assert.Equal(1, ChannelNames.IndexOf([new("EEG Cz"), new("cz")], "cz"));

    [Fact]
    public void Missing_channels_are_named_beside_those_that_exist()
    {
        var error = Assert.Throws<MindwireException>(() =>
            ChannelNames.Find([new("C3.."), new("C4..")], ["C3", "Pz", "Oz"], "run.edf", "Pick others.")
        );
        Assert.Equal("run.edf lacks 2 channels: Pz, Oz. It has C3, C4. Pick others.", error.Message);
    }
}
