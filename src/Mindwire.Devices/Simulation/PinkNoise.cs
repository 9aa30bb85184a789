namespace Mindwire.Devices.Simulation;

/// <summary>
/// Noise of variance 1 whose power falls as 1/f from about 0.5 Hz up: white noise through a bank of one-pole
/// low-passes two octaves apart, each weighted by 1/√corner.
/// </summary>
internal sealed class PinkNoise
{
    private const double SettlingSeconds = 2;
    private static readonly double[] Corners = [0.3, 1.2, 4.8, 19.2, 76.8];

    private readonly Random _random;
    private readonly double[] _poles;
    private readonly double[] _gains;
    private readonly double[] _states = new double[Corners.Length];

    public PinkNoise(double sampleRate, Random random)
    {
        _random = random;
        _poles = [.. Corners.Select(corner => Math.Exp(-Math.Tau * corner / sampleRate))];
        double[] weights = [.. Corners.Select((corner, k) => (1 - _poles[k]) / Math.Sqrt(corner))];
        double variance = weights
            .SelectMany((a, j) => weights.Select((b, k) => a * b / (1 - (_poles[j] * _poles[k]))))
            .Sum();
        _gains = [.. weights.Select(weight => weight / Math.Sqrt(variance))];
        for (int i = 0; i < SettlingSeconds * sampleRate; i++)
            Next();
    }

    public double Next()
    {
        double white = _random.Noise();
        double sum = 0;
        for (int k = 0; k < _states.Length; k++)
        {
            _states[k] = (_poles[k] * _states[k]) + (_gains[k] * white);
            sum += _states[k];
        }

        return sum;
    }
}
