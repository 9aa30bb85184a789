using System.Numerics;
using Mindwire.Signals;

namespace Mindwire.Devices.Simulation;

/// <summary>An oscillation that waxes and wanes: a damped resonator driven by noise, seen through a field.</summary>
internal sealed class Rhythm
{
    private readonly float[] field;
    private readonly Random random;
    private readonly Complex pole;
    private readonly double drive;
    private Complex state;

    /// <param name="field">The root mean square on each channel in µV, with its sign.</param>
    /// <param name="band">The frequencies at which the power is half that of the peak.</param>
    /// <param name="sampleRate">Frames per second.</param>
    /// <param name="random">The source of the noise.</param>
    public Rhythm(float[] field, FrequencyBand band, double sampleRate, Random random)
    {
        this.field = field;
        this.random = random;
        double radius = Math.Exp(-Math.PI * (band.High - band.Low) / sampleRate);
        pole = Complex.FromPolarCoordinates(radius, Math.PI * (band.Low + band.High) / sampleRate);
        drive = Math.Sqrt(1 - (radius * radius));
        state = new Complex(random.Noise(), random.Noise());
    }

    /// <summary>Adds the next sample, its amplitude multiplied by <paramref name="gain"/>.</summary>
    public void AddTo(Span<float> frame, double gain = 1)
    {
        state = (pole * state) + new Complex(drive * random.Noise(), drive * random.Noise());
        frame.Add(field, gain * state.Real);
    }
}
