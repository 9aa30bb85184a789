using System.Globalization;
using System.Text;
using Mindwire.Formats.Tables;

namespace Mindwire.Tests.Formats;

public class FloatTextTests
{
    [Fact]
    public void Every_value_reads_back_and_is_as_short_as_the_frameworks_text()
    {
        var random = new Random(1);
        IEnumerable<float> values = Enumerable
            .Range(0, 200_000)
            .Select(i => (float)(random.Normal() * Math.Pow(10, (i % 15) - 6)))
            .Concat(Enumerable.Range(-3000, 6000).Select(i => i / 100f))
            .Concat(Enumerable.Range(-20, 50).Select(power => MathF.ScaleB(1, power)))
            .Concat([float.MinValue, float.Epsilon, 1e-3f, 9_999_999, 0.099999994f]);
        var text = new byte[16];
        foreach (float value in values)
        {
            string ours = Encoding.ASCII.GetString(text, 0, FloatText.Write(value, text));
            Assert.Equal(value, float.Parse(ours, CultureInfo.InvariantCulture));
            Assert.Equal(value, (float)double.Parse(ours, CultureInfo.InvariantCulture));
            Assert.Equal(value.ToString(CultureInfo.InvariantCulture).Length, ours.Length);
        }
    }
}
