using System.Numerics;
using Mindwire.Signals;

namespace Mindwire.Tests.Signals;

public class ElectrodesTests
{
    [Fact]
    public void The_places_lie_within_six_degrees_of_the_EasyCap_montage_in_MNE()
    {
        const string Script =
            "import mne\n"
            + "for n, p in mne.channels.make_standard_montage('easycap-M1').get_positions()['ch_pos'].items():"
            + " print(n, *p)";
        string[][] rows = [.. Tool.Run("python3", "-c", Script).Trim().Split('\n').Select(line => line.Split(' '))];
        Assert.True(rows.Length > 70);
        Assert.All(rows, row =>
        {
            var theirs = new Vector3([
                .. row[1..].Select(text => float.Parse(text, System.Globalization.CultureInfo.InvariantCulture)),
            ]);
            Assert.True(Vector3.Distance(Vector3.Normalize(theirs), Electrodes.Find(row[0])!.Value) < 0.1, row[0]);
        });
    }

    [Fact]
    public void Old_and_padded_names_are_found()
    {
        Assert.Equal(Electrodes.Find("P7")!.Value, Electrodes.Find("EEG t5-Ref"));
        Assert.Null(Electrodes.Find("E1"));
        Assert.Equal(-0.4, Electrodes.FromAbove(Electrodes.Find("C3..")!.Value).X, 1e-5);
    }
}
