using MathNet.Numerics.LinearAlgebra;
using Mindwire.Numerics;

namespace Mindwire.Tests.Numerics;

public class CovarianceTests
{
    [Theory]
    [MemberData(nameof(Matrices.Widths), MemberType = typeof(Matrices))]
    public void Microvolts_on_a_large_level_match_scikit_learn(int bits)
    {
        using var width = Simd.Force(bits);
        var reference = Repo.Reference("numerics");
        int n = reference.GetProperty("channels").GetInt32();
        float[] frames = reference.Floats("frames");
        double[] expected = reference.Doubles("covariances");
        float[] actual = [.. frames.Chunk(frames.Length * n * n / expected.Length).SelectMany(x => Shrunk(x, n))];
        Near.Equal(expected, actual, 1e-6 * expected.Max());
    }

    [Fact]
    public void A_very_long_window_loses_no_digits()
    {
        float[] frames = [.. Enumerable.Range(0, 2_000_000).Select(i => i / 2 % 2 == 0 ? 4210f : 4190f)];
        Near.Equal([100, 100, 100, 100], Shrunk(frames, 2), 1e-3);
    }

    [Fact]
    public void One_channel_gives_its_variance() => Assert.Equal([5f], Shrunk([1, 3, 5, 7], 1));

    [Theory]
    [InlineData(1, 5)]
    [InlineData(2, 1)]
    [InlineData(3, 33)]
    [InlineData(480, 64)]
    [InlineData(100_000, 4)]
    public void Degenerate_channels_give_a_positive_definite_matrix(int samples, int n)
    {
        Matrix<double> noise = 10 * new Random(samples).Gaussian(samples, n);
        Vector<double> average = noise.RowSums() / n;
        Func<int, int, double, double>[] faults =
        [
            (_, _, _) => 0,
            (_, _, _) => 4200.1,
            (_, channel, value) => channel == 0 ? 4200.1 : value,
            (sample, channel, _) => noise[sample, 0] * (1 + channel / 7.0),
            (sample, _, value) => value - average[sample],
        ];
        foreach (var fault in faults)
        {
            Matrix<double> covariance = Shrunk(noise.MapIndexed(fault, Zeros.Include).Singles(), n).Square(n);
            Assert.True(covariance.IsSymmetric());
            Assert.True(covariance.Evd(Symmetricity.Symmetric).EigenValues[0].Real > 0);
        }
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    [InlineData(1e30f)]
    public void Samples_without_a_finite_square_are_refused(float sample) =>
        Assert.Throws<MindwireException>(() => Shrunk([1, 2, sample, 4, 5, 6], 2));

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void Anything_but_whole_frames_is_refused(int length) =>
        Assert.Throws<ArgumentException>(() => Shrunk(new float[length], 2));

    private static float[] Shrunk(float[] frames, int n)
    {
        float[] covariance = new float[n * n];
        Covariance.Shrunk(frames, n, covariance);
        return covariance;
    }
}
