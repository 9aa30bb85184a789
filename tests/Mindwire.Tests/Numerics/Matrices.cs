using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Mindwire.Tests.Numerics;

/// <summary>Random matrices and MathNet's answers about them.</summary>
internal static class Matrices
{
    public static TheoryData<int> Widths => [128, 256, 512];

    public static Matrix<double> Gaussian(this Random random, int rows, int columns) =>
        Matrix<double>.Build.Random(rows, columns, new Normal(random));

    /// <summary>Random eigenvectors, with eigenvalues spread evenly in their logarithm over a ratio.</summary>
    public static Matrix<double> Positive(this Random random, int n, double ratio) =>
        random.WithEigenvalues([.. Enumerable.Range(0, n).Select(_ => Math.Pow(ratio, random.NextDouble() - 0.5))]);

    public static Matrix<double> WithEigenvalues(this Random random, double[] values)
    {
        Matrix<double> q = random.Gaussian(values.Length, values.Length).QR().Q;
        return q * Matrix<double>.Build.DiagonalOfDiagonalArray(values) * q.Transpose();
    }

    public static Matrix<double> Map(Matrix<double> symmetric, Func<double, double> function)
    {
        var evd = symmetric.Evd(Symmetricity.Symmetric);
        double[] values = [.. evd.EigenValues.Select(value => function(value.Real))];
        return evd.EigenVectors * Matrix<double>.Build.DiagonalOfDiagonalArray(values) * evd.EigenVectors.Transpose();
    }

    public static double[] Identity(int n) => Matrix<double>.Build.DenseIdentity(n).ToRowMajorArray();

    public static float[] Singles(this Matrix<double> matrix) => [.. matrix.ToRowMajorArray().Select(x => (float)x)];

    public static Matrix<double> Square(this double[] values, int n) =>
        Matrix<double>.Build.DenseOfRowMajor(n, n, values);

    public static Matrix<double> Square(this float[] values, int n) =>
        Matrix<double>.Build.DenseOfRowMajor(n, n, values.Select(x => (double)x));
}
