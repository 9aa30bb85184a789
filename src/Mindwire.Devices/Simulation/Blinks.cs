using Mindwire.Signals;

namespace Mindwire.Devices.Simulation;

/// <summary>Positive humps of about 100 µV and 1/3 s at the forehead, some twelve times a minute.</summary>
internal sealed class Blinks(Head head, Random random)
{
    private readonly float[] field = head.SkinField(Electrodes.Direction(105, 0), 280);
    private readonly double step = 1 / head.Layout.SampleRate;
    private double sinceStart = -random.Between(1, 6);
    private double seconds = 0.3;
    private double size = 1;

    public void AddTo(Span<float> frame)
    {
        sinceStart += step;
        if (sinceStart >= seconds)
        {
            sinceStart = -random.Between(1, 8.5);
            seconds = random.Between(0.28, 0.42);
            size = random.Between(0.75, 1.3);
        }
        else if (sinceStart > 0)
        {
            // The lid closes faster than it opens.
            double closure = Math.Sin(Math.PI * Math.Pow(sinceStart / seconds, 0.75));
            frame.Add(field, size * closure * closure);
        }
    }
}
