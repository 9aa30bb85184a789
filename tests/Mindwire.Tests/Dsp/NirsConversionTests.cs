using System.Text.Json;
using Mindwire.Dsp;
using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Tests.Dsp;

public class NirsConversionTests
{
    [Theory]
    [InlineData("Simple_Probe.snirf", 6)]
    [InlineData("neuro_run01.snirf", 4)]
    [InlineData("tapping.nirs", 6)]
    public void Equals_mne(string name, int factor)
    {
        string path = Repo.Data($"nirs/{name}");
        JsonElement mne = JsonElement.Parse(Tool.Python("haemoglobin.py", path, Words.Number(factor)));
        Recording light = RecordingFile.Read(path),
            density = NirsConversion.ToOpticalDensity(light);

        Compare("density", density, 1e-6);
        Compare("blood", NirsConversion.ToHaemoglobin(light, factor), 1e-4);
        Compare("blood", NirsConversion.ToHaemoglobin(density, factor), 1e-4);

        void Compare(string key, Recording ours, double tolerance)
        {
            string[] names =
            [
                .. ours
                    .Info.Layout.Channels.Where(channel => channel.Kind == ChannelKind.Nirs)
                    .Select(channel => channel.Name),
            ];
            Assert.Equal(mne.GetProperty(key).EnumerateObject().Select(column => column.Name).Order(), names.Order());
            Assert.All(names, column =>
                Near.Equal(
                    mne.GetProperty(key).Doubles(column),
                    [.. ours.GetChannel(column).Where((_, i) => i % 50 == 0)],
                    tolerance
                )
            );
        }
    }

    [Fact]
    public void Darkness_and_unknown_distances_warn_and_stay_finite()
    {
        Recording blood = NirsConversion.ToHaemoglobin(
            Light([1, 0, -2, 0, float.NaN, 0, 3, 0], "S1_D1 760", "S1_D1 850")
        );

        Assert.Equal([true, true, false, true], blood.GetChannel("S1_D1 hbo").Select(float.IsFinite));
        Assert.Collection(
            blood.Info.Warnings,
            dark => Assert.Contains("0 or below", dark),
            far => Assert.Contains("30 mm", far)
        );
    }

    [Theory]
    [InlineData("S1_D1 760", "S1_D2 850", "two wavelengths")]
    [InlineData("S1_D1 760", "S1_D1 1064", "650 to 950")]
    [InlineData("C3", "C4", "no light")]
    public void Unusable_light_is_explained(string first, string second, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<MindwireException>(() => NirsConversion.ToHaemoglobin(Light([1, 1], first, second))).Message
        );

    private static Recording Light(float[] frames, params string[] names) =>
        new(
            new RecordingInfo(
                new SignalLayout(10, names.Select(name => new Channel(name, "", ChannelKind.Nirs))),
                frames.Length / names.Length
            ),
            frames
        );
}
