using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Mindwire.Numerics;

namespace Mindwire.Tests.Numerics;

public class GemmTests
{
    [Theory]
    [MemberData(nameof(Matrices.Widths), MemberType = typeof(Matrices))]
    public void Products_of_any_shape_match_MathNet(int bits)
    {
        using var width = Simd.Force(bits);
        var random = new Random(bits);
        (int, int, int)[] shapes =
        [
            (1, 1, 1),
            (1, 64, 64),
            (1, 37, 300),
            (64, 64, 64),
            (250, 10, 20),
            (14, 50, 530),
            (20, 140, 260),
            .. Enumerable.Range(0, 30).Select(_ => (random.Next(1, 20), random.Next(1, 70), random.Next(1, 20))),
        ];
        foreach ((int m, int n, int k) in shapes)
        {
            Matrix<double> a = random.Gaussian(m, k),
                b = random.Gaussian(k, n),
                c = random.Gaussian(m, n);
            CheckProducts<float>(a, b, c, 3e-4);
            CheckProducts<double>(a, b, c, 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Matrices.Widths), MemberType = typeof(Matrices))]
    public void A_gram_matrix_matches_MathNet_and_is_exactly_symmetric(int bits)
    {
        using var width = Simd.Force(bits);
        var random = new Random(bits);
        foreach (int n in Enumerable.Range(1, 35).Concat([64, 250]))
        {
            Matrix<double> a = random.Gaussian(n == 64 ? 480 : random.Next(1, 30), n);
            CheckGram<float>(a, 2e-3);
            CheckGram<double>(a, 1e-11);
        }
    }

    [Fact]
    public void A_product_over_nothing_is_zero()
    {
        float[] c = [1, 2, 3, 4];
        Gemm.Multiply<float>(2, 2, 0, [], [], c);
        Assert.Equal(new float[4], c);
    }

    [Fact]
    public void Wrong_lengths_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Gemm.Multiply(2, 3, 4, new float[7], new float[12], new float[6]));
        Assert.Throws<ArgumentException>(() => Gemm.Multiply(2, 3, 4, new float[8], new float[11], new float[6]));
        Assert.Throws<ArgumentException>(() => Gemm.Multiply(2, 3, 4, new float[8], new float[12], new float[5]));
        Assert.Throws<ArgumentException>(() => Syrk.Gram<float>(new float[6], 2, 3, new float[4]));
    }

    private static void CheckProducts<T>(Matrix<double> a, Matrix<double> b, Matrix<double> c, double tolerance)
        where T : unmanaged, INumber<T>
    {
        Matrix<double> product = a * b;
        for (var transposed = Transposed.None; transposed <= (Transposed.A | Transposed.B); transposed++)
        {
            T[] left = Values<T>(transposed.HasFlag(Transposed.A) ? a.Transpose() : a);
            T[] right = Values<T>(transposed.HasFlag(Transposed.B) ? b.Transpose() : b);
            foreach (bool accumulate in new[] { false, true })
            {
                T[] result = [T.One, .. Values<T>(accumulate ? c : c * double.NaN), T.One];
                Gemm.Multiply<T>(
                    a.RowCount,
                    b.ColumnCount,
                    b.RowCount,
                    left,
                    right,
                    result.AsSpan(1..^1),
                    transposed,
                    accumulate
                );
                double[] expected = [1, .. (accumulate ? product + c : product).ToRowMajorArray(), 1];
                Near.Equal(expected, result, tolerance);
            }
        }
    }

    private static void CheckGram<T>(Matrix<double> a, double tolerance)
        where T : unmanaged, INumber<T>
    {
        int n = a.ColumnCount;
        var gram = new T[n * n];
        Syrk.Gram<T>(Values<T>(a), a.RowCount, n, gram);
        Near.Equal(a.TransposeThisAndMultiply(a).ToRowMajorArray(), gram, tolerance);
        Assert.True(gram.Select(double.CreateChecked).ToArray().Square(n).IsSymmetric());
    }

    private static T[] Values<T>(Matrix<double> matrix)
        where T : INumber<T> => [.. matrix.ToRowMajorArray().Select(T.CreateChecked)];
}
