namespace Mindwire.Numerics;

/// <summary>The orthonormal directions in which the rows of a matrix spread most: its right singular vectors.</summary>
internal static class PrincipalAxes
{
    private const int LargestExact = 600;
    private const int BlockSize = 96;
    private const int SpareAxes = 32;
    private const int Iterations = 4;

    /// <summary>Sums of squares below this share of the largest are rounding noise.</summary>
    private const double Floor = 1e-13;

    /// <summary>
    /// Each axis with its share of the sum of squares, the largest first. A large matrix is overwritten, and its axes
    /// are estimated a block at a time, so a caller pays only for those that it takes.
    /// </summary>
    public static IEnumerable<(double[] Axis, double Share)> Find(
        double[] matrix,
        int columns,
        int seed,
        CancellationToken cancellation
    )
    {
        int rows = matrix.Length / columns;
        double total = Vectors.Dot<double>(matrix, matrix);
        var random = new Random(seed);
        bool exact = Math.Min(rows, columns) <= LargestExact;
        do
        {
            (double[] axes, double[] squares) = exact
                ? Exact(matrix, columns)
                : RemoveBlock(matrix, columns, random, cancellation);
            for (int k = 0; k < squares.Length; k++)
                yield return (axes[(k * columns)..((k + 1) * columns)], squares[k] / total);
        } while (!exact && Vectors.Dot<double>(matrix, matrix) > Floor * total);
    }

    /// <summary>The axes, one a row, and their sums of squares, from the smaller of the two Gram matrices.</summary>
    private static (double[] Axes, double[] Squares) Exact(double[] matrix, int columns)
    {
        int rows = matrix.Length / columns,
            side = Math.Min(rows, columns);
        if (side == 0)
            return ([], []);
        double[] gram = new double[side * side],
            values = new double[side],
            vectors = new double[side * side];
        RidgeSystem.SmallerGram(matrix, rows, columns, gram);
        SymmetricEigen.Decompose(gram, side, values, vectors);

        double[] squares = [.. values.OrderDescending().TakeWhile(value => value > Floor * values[^1])];
        var leading = new double[squares.Length * side];
        for (int k = 0; k < squares.Length; k++)
        {
            double factor = rows >= columns ? 1 : 1 / Math.Sqrt(squares[k]);
            Vectors.AddScaled<double>(factor, vectors.AsSpan((side - 1 - k) * side, side), leading.AsSpan(k * side));
        }

        return (rows >= columns ? leading : Multiply(leading, matrix, rows), squares);
    }

    /// <summary>
    /// Estimates the leading axes by randomised subspace iteration (Halko, Martinsson and Tropp 2011), and takes what
    /// lies along them out of the matrix.
    /// </summary>
    private static (double[] Axes, double[] Squares) RemoveBlock(
        double[] matrix,
        int columns,
        Random random,
        CancellationToken cancellation
    )
    {
        int rows = matrix.Length / columns;
        double[] axes =
        [
            .. Enumerable.Range(0, (BlockSize + SpareAxes) * columns).Select(_ => random.NextDouble() - 0.5),
        ];
        for (int i = 0; i < Iterations; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] basis = Exact(Multiply(axes, matrix, columns, Transposed.B), rows).Axes;
            axes = Exact(Multiply(basis, matrix, rows), columns).Axes;
        }

        int count = Math.Min(BlockSize, axes.Length / columns);
        axes = axes[..(count * columns)];
        double[] scores = Multiply(axes, matrix, columns, Transposed.B);
        Vectors.Scale<double>(scores, -1);
        Gemm.Multiply<double>(rows, columns, count, scores, axes, matrix, Transposed.A, accumulate: true);
        return (axes, [.. scores.Chunk(rows).Select(score => Vectors.Dot<double>(score, score))]);
    }

    private static double[] Multiply(double[] a, double[] b, int depth, Transposed transposed = Transposed.None)
    {
        int m = a.Length / depth,
            n = b.Length / depth;
        var product = new double[m * n];
        Gemm.Multiply<double>(m, n, depth, a, b, product, transposed);
        return product;
    }
}
