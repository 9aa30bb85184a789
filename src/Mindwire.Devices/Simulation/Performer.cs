using Mindwire.Signals;

namespace Mindwire.Devices.Simulation;

/// <summary>
/// A gifted simulated person: each of six imagined directions quiets a rhythm of its own, and there are facial
/// expressions and responses to flashes. Not thread-safe.
/// </summary>
internal sealed class Performer
{
    private const double Weakening = 0.7;
    private const double SettlingSeconds = 0.2;

    // The hands, the feet, and three more places that stand for other kinds of imagery.
    private static readonly (string Cue, double Down, double Around)[] Places =
    [
        ("left", 43, 93),
        ("right", 43, -93),
        ("down", 0, 0),
        ("up", 45, 0),
        ("push", 60, -141),
        ("pull", 60, 141),
    ];

    private readonly Background background;
    private readonly Expressions face;
    private readonly (Rhythm Mu, Rhythm Beta)[] rhythms;
    private readonly double[] gains = [.. Places.Select(_ => 1.0)];
    private string? intention;

    public Performer(int seed)
    {
        Random random = Draws.Stream(seed, 0);
        background = new Background(Head, random);
        face = new Expressions(Head, random);
        Responses = new EvokedResponses(Head, random);
        rhythms = [.. Places.Select(place => (Make(place, 11, new(10.2, 11.8)), Make(place, 7, new(18, 24))))];

        Rhythm Make((string, double Down, double Around) place, double microvolts, FrequencyBand band) =>
            new(
                Head.Field(Electrodes.Direction(place.Down, place.Around), microvolts),
                band,
                Head.Layout.SampleRate,
                random
            );
    }

    public static Head Head => ImagerySubject.Head;

    public EvokedResponses Responses { get; }

    /// <summary>A direction or an expression; any other word is rest.</summary>
    public void Intend(string? cue) => face.Show(intention = cue);

    /// <summary>Overwrites the frame with the next sample, in µV.</summary>
    public void Fill(Span<float> frame)
    {
        background.Fill(frame);
        for (int i = 0; i < gains.Length; i++)
        {
            gains[i] +=
                ((Places[i].Cue == intention ? 1 - Weakening : 1) - gains[i])
                / (SettlingSeconds * Head.Layout.SampleRate);
            rhythms[i].Mu.AddTo(frame, gains[i]);
            rhythms[i].Beta.AddTo(frame, gains[i]);
        }

        face.AddTo(frame);
        Responses.AddTo(frame);
    }
}
