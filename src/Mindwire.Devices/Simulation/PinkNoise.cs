namespace Mindwire.Devices.Simulation;

/// <summary>
/// Noise of variance 1 whose power falls as 1/f from about 0.5 Hz up: white noise through a bank of one-pole
/// low-passes two octaves apart, each weighted by 1/√corner.
/// </summary>
internal sealed class PinkNoise
{
    private const double SettlingSeconds = 2;
    private static readonly double[] Corners = [0.3, 1.2, 4.8, 19.2, 76.8];

    private readonly Random random;
    private readonly double[] poles;
    private readonly double[] gains;
    private readonly double[] states = new double[Corners.Length];

    public PinkNoise(double sampleRate, Random random)
    {
        this.random = random;
        poles = [.. Corners.Select(corner => Math.Exp(-Math.Tau * corner / sampleRate))];
        double[] weights = [.. Corners.Select((corner, k) => (1 - poles[k]) / Math.Sqrt(corner))];
        double variance = weights
            .SelectMany((a, j) => weights.Select((b, k) => a * b / (1 - (poles[j] * poles[k]))))
            .Sum();
        gains = [.. weights.Select(weight => weight / Math.Sqrt(variance))];
        for (int i = 0; i < SettlingSeconds * sampleRate; i++)
            Next();
    }

    public double Next()
    {
        double white = random.Noise();
        double sum = 0;
        for (int k = 0; k < states.Length; k++)
            sum += states[k] = (poles[k] * states[k]) + (gains[k] * white);
        return sum;
    }
}
