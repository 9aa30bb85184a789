using System.Text.Json;
using Mindwire.Dsp.Wavelets;
using Mindwire.Numerics;

namespace Mindwire.Tests.Dsp;

public class WaveletTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Every_wavelet_matches_PyWavelets(int bits)
    {
        using Simd.ForcedWidth width = Simd.Force(bits);
        JsonElement reference = Repo.Reference("wavelets");
        double[] signal = reference.Doubles("signal");
        foreach (WaveletFamily family in Enum.GetValues<WaveletFamily>())
        {
            JsonElement expected = reference.GetProperty(family.ToString().ToLowerInvariant());
            var wavelet = new Wavelet(family);
            double[] coefficients = wavelet.Decompose(signal, 2);

            Near.Equal(expected.Doubles("coefficients"), coefficients, 1e-8);
            Array.Reverse(coefficients);
            Near.Equal(expected.Doubles("reversed"), wavelet.Reconstruct(coefficients, 2, signal.Length), 1e-8);
            Assert.Equal(expected.GetProperty("deepest").GetInt32(), wavelet.MaxLevel(signal.Length));
        }
    }

    [Fact]
    public void Any_signal_is_reconstructed_from_any_level()
    {
        var random = new Random(1);
        WaveletFamily[] families = Enum.GetValues<WaveletFamily>();
        for (int round = 0; round < 600; round++)
        {
            using Simd.ForcedWidth width = Simd.Force(128 << random.Next(3));
            var wavelet = new Wavelet(families[round % families.Length]);
            double[] signal =
            [
                .. Enumerable.Range(0, 1 + random.Next(round % 2 == 0 ? 30 : 1500)).Select(_ => random.Normal()),
            ];
            int level = random.Next(7);

            Near.Equal(signal, wavelet.Reconstruct(wavelet.Decompose(signal, level), level, signal.Length), 1e-8);
        }
    }

    [Fact]
    public void Spans_that_do_not_fit_are_refused()
    {
        var wavelet = new Wavelet(WaveletFamily.Db1);
        var values = new double[16];

        Assert.ThrowsAny<ArgumentException>(() => wavelet.Decompose([], 1));
        Assert.ThrowsAny<ArgumentException>(() => wavelet.Reconstruct(values, 2, 40));
        Assert.ThrowsAny<ArgumentException>(() => wavelet.Decompose(values, 2, values));
    }
}
