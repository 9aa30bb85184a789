namespace Mindwire.Formats.ThinkGear;

/// <summary>
/// Finds blinks in the raw samples of a NeuroSky headset, at 512 Hz. A blink is a smooth positive hump, and is
/// reported as the hump falls. It allocates nothing. Ignore what it finds while the signal is poor.
/// </summary>
public sealed class BlinkDetector
{
    private const double Rate = ThinkGearPacket.RawRate;
    private const double Smoothing = Math.Tau * 12 / Rate;
    private const double Drift = Math.Tau * 0.4 / Rate;
    private const double LeastHeight = 200;
    private const double CountsPerStrength = 6;
    private const int Shortest = (int)(0.035 * Rate);
    private const int Longest = (int)(0.4 * Rate);
    private const int Pause = (int)(0.15 * Rate);

    private bool _started;
    private double _once;
    private double _smooth;
    private double _level;
    private double _peak;
    private int _width;
    private int _pause;

    /// <summary>
    /// Takes the next sample. Returns the strength, from 1 to 255, of a blink that ends here, or else 0.
    /// </summary>
    public int Add(short raw)
    {
        double height = Filter(raw);
        if (_pause > 0)
        {
            _pause = height > LeastHeight ? _pause : _pause - 1;
            return 0;
        }

        if (height > (_width == 0 ? LeastHeight : _peak / 2))
        {
            _peak = Math.Max(_peak, height);
            _width++;
            return 0;
        }

        int strength = _width is >= Shortest and <= Longest
            ? (int)Math.Clamp(_peak / CountsPerStrength, 1, byte.MaxValue)
            : 0;
        _peak = 0;
        _width = 0;
        _pause = strength > 0 ? Pause : 0;
        return strength;
    }

    /// <summary>The sample without muscle noise, mains hum and drift.</summary>
    private double Filter(short raw)
    {
        if (!_started)
            _once = _smooth = _level = raw;
        _started = true;
        _once += Smoothing * (raw - _once);
        _smooth += Smoothing * (_once - _smooth);
        _level += Drift * (_smooth - _level);
        return _smooth - _level;
    }
}
