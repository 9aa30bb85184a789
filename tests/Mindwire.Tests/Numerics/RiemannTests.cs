using MathNet.Numerics.LinearAlgebra;
using Mindwire.Numerics;

namespace Mindwire.Tests.Numerics;

public class RiemannTests
{
    [Theory]
    [MemberData(nameof(Matrices.Widths), MemberType = typeof(Matrices))]
    public void The_mean_and_its_tangents_match_SciPy(int bits)
    {
        using var width = Simd.Force(bits);
        var reference = Repo.Reference("numerics");
        int n = reference.GetProperty("channels").GetInt32();
        (float[] whitener, float[][] tangents) = Mean([.. reference.Floats("covariances").Chunk(n * n)], n);
        Near.Equal(reference.Doubles("whitener"), whitener, 1e-4);
        Near.Equal(reference.Doubles("tangents"), [.. tangents.SelectMany(x => x)], 1e-3);
        Assert.True(whitener.Square(n).IsSymmetric());
    }

    [Theory]
    [MemberData(nameof(Matrices.Widths), MemberType = typeof(Matrices))]
    public void Tangents_match_MathNet_for_narrow_and_wide_spectra(int bits)
    {
        using var width = Simd.Force(bits);
        var random = new Random(bits);
        foreach (double ratio in new[] { 1, 1.01, 3, 30, 300, 3000, 1e6 })
        {
            foreach (int n in new[] { 1, 2, random.Next(3, 16), random.Next(16, 50) })
            {
                Matrix<double> root = random.Positive(n, 10);
                CheckTangent(root.Inverse().Singles(), (root * random.Positive(n, ratio) * root).Singles(), n);
            }
        }
    }

    [Fact]
    public void A_lone_eigenvalue_outside_the_rest_is_not_missed()
    {
        var random = new Random(3);
        float[] identity = Matrices.Identity(24).Square(24).Singles();
        for (int i = 0; i < 60; i++)
        {
            double[] values = [.. Enumerable.Range(0, 24).Select(_ => 1 + 300 * Math.Pow(random.NextDouble(), 3))];
            values[0] = i % 2 == 0 ? 0.3 : 400;
            CheckTangent(identity, random.WithEigenvalues(values).Singles(), 24);
        }
    }

    [Theory]
    [InlineData(2, 2, 1e6)]
    [InlineData(3, 7, 1e6)]
    [InlineData(8, 3, 1e5)]
    [InlineData(16, 12, 1e4)]
    [InlineData(30, 1, 100)]
    [InlineData(64, 4, 30)]
    public void The_gradient_vanishes_at_the_mean_of_widely_spread_matrices(int n, int count, double ratio)
    {
        var random = new Random(n);
        float[][] covariances =
        [
            .. Enumerable.Range(0, count).Select(i => (random.Positive(n, ratio) * Math.Pow(10, i % 4)).Singles()),
        ];
        float[] whitener = Mean(covariances, n).Whitener;
        Matrix<double> sum = covariances.Select(c => Logarithm(whitener, c, n)).Aggregate((a, b) => a + b);
        Assert.InRange(sum.FrobeniusNorm() / count, 0, 1.5e-3);
    }

    [Fact]
    public void Mixing_the_channels_mixes_the_mean_alike()
    {
        const int N = 12;
        var random = new Random(4);
        Matrix<double> mixing = random.Positive(N, 5) * random.Positive(N, 5);
        Matrix<double>[] covariances = [.. Enumerable.Range(0, 9).Select(_ => random.Positive(N, 50))];
        Matrix<double> plain = Mean([.. covariances.Select(c => c.Singles())], N).Whitener.Square(N);
        Matrix<double> mixed = Mean([.. covariances.Select(c => (mixing * c * mixing.Transpose()).Singles())], N)
            .Whitener.Square(N);
        Matrix<double> rotation = mixed * mixing * plain.Inverse();
        Near.Equal(Matrices.Identity(N), rotation.TransposeAndMultiply(rotation).ToRowMajorArray(), 2e-3);
    }

    [Theory]
    [MemberData(nameof(Matrices.Widths), MemberType = typeof(Matrices))]
    public void A_tangent_is_the_same_to_the_bit_in_any_company(int bits)
    {
        using var width = Simd.Force(bits);
        const int N = 22;
        var random = new Random(5);
        float[][] covariances = [.. Enumerable.Range(0, 7).Select(i => random.Positive(N, Math.Pow(6, i)).Singles())];
        (float[] whitener, float[][] tangents) = Mean(covariances, N);
        Assert.Equal(tangents, covariances.Select(c => Tangent(whitener, c, N)));
    }

    [Fact]
    public void Singular_and_extreme_matrices_give_finite_results()
    {
        var random = new Random(6);
        float[] zero = new float[16],
            singular = random.WithEigenvalues([0, 0, 1, 2]).Singles();
        float[] tiny = (random.Positive(4, 2) * 1e-20).Singles(),
            huge = (random.Positive(4, 2) * 1e30).Singles();
        float[][][] sets =
        [
            [zero],
            [singular],
            [tiny],
            [huge],
            [zero, singular],
            [tiny, huge, singular],
        ];
        foreach (float[][] set in sets)
        {
            float[] whitener = Mean(set, 4).Whitener;
            float[][] probes = [zero, singular, tiny, huge];
            float[] all = [.. whitener, .. probes.SelectMany(c => Tangent(whitener, c, 4))];
            Assert.All(all, value => Assert.True(float.IsFinite(value)));
        }
    }

    [Fact]
    public void Nothing_is_allocated_once_warm()
    {
        const int N = 20;
        var random = new Random(7);
        float[] frames = random.Gaussian(100, N).Singles();
        float[][] covariances = [new float[N * N], random.Positive(N, 30).Singles(), random.Positive(N, 1e6).Singles()];
        float[][] tangents = [.. covariances.Select(_ => new float[N * (N + 1) / 2])];
        float[] whitener = new float[N * N];
        double[] a = random.Positive(N, 9).ToRowMajorArray(),
            values = new double[N],
            vectors = new double[N * N];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Covariance.Shrunk(frames, N, covariances[0]);
            Riemann.MeanWhitener(covariances, N, whitener, tangents);
            for (int i = 0; i < covariances.Length; i++)
                Riemann.Tangent(whitener, N, covariances[i], tangents[i]);
            SymmetricEigen.Generalized(a, a, N, values, vectors);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // Tests on other threads can take arrays from the shared pool, so one run in several has to be clean.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ => Allocated()));
    }

    private static (float[] Whitener, float[][] Tangents) Mean(float[][] covariances, int n)
    {
        float[] whitener = new float[n * n];
        float[][] tangents = [.. covariances.Select(_ => new float[n * (n + 1) / 2])];
        Riemann.MeanWhitener(covariances, n, whitener, tangents);
        return (whitener, tangents);
    }

    private static float[] Tangent(float[] whitener, float[] covariance, int n)
    {
        float[] vector = new float[n * (n + 1) / 2];
        Riemann.Tangent(whitener, n, covariance, vector);
        return vector;
    }

    private static Matrix<double> Logarithm(float[] whitener, float[] covariance, int n) =>
        Matrices.Map(whitener.Square(n) * covariance.Square(n) * whitener.Square(n), Math.Log);

    private static void CheckTangent(float[] whitener, float[] covariance, int n)
    {
        Matrix<double> logarithm = Logarithm(whitener, covariance, n);
        var expected =
            from row in Enumerable.Range(0, n)
            from column in Enumerable.Range(row, n - row)
            select logarithm[row, column] * (row == column ? 1 : Math.Sqrt(2));
        Near.Equal([.. expected], Tangent(whitener, covariance, n), 1e-3);
    }
}
