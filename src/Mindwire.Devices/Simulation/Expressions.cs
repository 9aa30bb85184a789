using Mindwire.Signals;

namespace Mindwire.Devices.Simulation;

/// <summary>What facial expressions put on the electrodes: the slow waves of closing eyelids, and the hiss of muscles.</summary>
internal sealed class Expressions
{
    private const double SettlingSeconds = 0.06;
    private const double ClosuresPerSecond = 2.5;

    private readonly Dictionary<string, Source[]> sources;
    private readonly Random random;
    private readonly double rate;
    private Source[] shown = [];
    private double target;
    private double level;
    private double phase;

    public Expressions(Head head, Random random)
    {
        (this.random, rate) = (random, head.Layout.SampleRate);
        Source Eye(double side) => new(head.SkinField(Electrodes.Direction(105, 22 * side), 260), IsEyelid: true);
        Source Muscle(double down, double around, double microvolts) =>
            new(head.SkinField(Electrodes.Direction(down, around), microvolts), IsEyelid: false);

        sources = new()
        {
            ["blink"] = [Eye(-1), Eye(1)],
            ["wink-left"] = [Eye(-1), Muscle(105, -40, 30)],
            ["wink-right"] = [Eye(1), Muscle(105, 40, 30)],
            ["brows"] = [Muscle(70, -25, 40), Muscle(70, 25, 40)],
            ["frown"] = [Muscle(98, 0, 50)],
            ["smile"] = [Muscle(112, -55, 45), Muscle(112, 55, 45)],
            ["clench"] = [Muscle(92, -88, 60), Muscle(92, 88, 60)],
        };
    }

    public static IReadOnlyList<string> Names { get; } =
    ["blink", "wink-left", "wink-right", "brows", "frown", "smile", "clench"];

    /// <summary>Starts an expression, a little stronger or weaker each time; any other word relaxes the face.</summary>
    public void Show(string? name)
    {
        bool known = sources.TryGetValue(name ?? "", out Source[]? next);
        (shown, target) = (next ?? shown, known ? random.Between(0.7, 1.3) : 0);
    }

    public void AddTo(Span<float> frame)
    {
        level += (target - level) / (SettlingSeconds * rate);
        phase = (phase + (ClosuresPerSecond / rate)) % 1;
        foreach (Source source in shown)
        {
            frame.Add(
                source.Field,
                level * (source.IsEyelid ? Math.Pow(Math.Sin(Math.PI * phase), 4) : random.Noise())
            );
        }
    }

    private sealed record Source(float[] Field, bool IsEyelid);
}
