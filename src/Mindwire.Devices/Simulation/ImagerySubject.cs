using Mindwire.Signals;

namespace Mindwire.Devices.Simulation;

/// <summary>
/// A person who imagines moving a hand when told to. The mu and beta rhythms of the opposite hemisphere then weaken
/// (event-related desynchronisation), and those of the same side a little.
/// </summary>
internal sealed class ImagerySubject
{
    private const double MeanWeakening = 0.35;
    private const double SameSideShare = 0.2;
    private const double LapseChance = 0.06;

    private readonly Random random;
    private readonly Background background;
    private readonly HandArea leftHemisphere;
    private readonly HandArea rightHemisphere;
    private Hand intention;
    private long samplesToReaction;

    public ImagerySubject(Random random)
    {
        this.random = random;
        background = new Background(Head, random);
        leftHemisphere = new HandArea(around: -93, random);
        rightHemisphere = new HandArea(around: 93, random);
    }

    public static Head Head { get; } =
        new(160, ["Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8", "T7", "C3", "Cz", "C4", "T8", "P3", "P4", "O1", "O2"]);

    /// <summary>Starts a new attempt, or rest. The rhythms follow after a reaction time.</summary>
    public void Imagine(Hand hand)
    {
        intention = hand;
        samplesToReaction = Head.Layout.SamplesIn(random.Between(0.25, 0.5));
    }

    /// <summary>Overwrites the frame with the next sample, in µV.</summary>
    public void Fill(Span<float> frame)
    {
        if (samplesToReaction > 0 && --samplesToReaction == 0)
            React();
        background.Fill(frame);
        leftHemisphere.AddTo(frame);
        rightHemisphere.AddTo(frame);
    }

    private void React()
    {
        bool idle = intention == Hand.None || random.NextDouble() < LapseChance;
        double weakening = idle ? 0 : MeanWeakening * random.Between(0.6, 1.4);
        leftHemisphere.Target = 1 - (weakening * (intention == Hand.Right ? 1 : SameSideShare));
        rightHemisphere.Target = 1 - (weakening * (intention == Hand.Left ? 1 : SameSideShare));
    }

    /// <summary>The sensorimotor cortex of one hand, near C3 or C4. Beta arises a little in front of mu.</summary>
    private sealed class HandArea(double around, Random random)
    {
        private const double SettlingSeconds = 0.25;

        private readonly Rhythm mu = new(
            Head.Field(Electrodes.Direction(43, around), 8),
            new(10.2, 11.8),
            Head.Layout.SampleRate,
            random
        );

        private readonly Rhythm beta = new(
            Head.Field(Electrodes.Direction(41, 0.88 * around), 4),
            new(19, 23),
            Head.Layout.SampleRate,
            random
        );

        private double gain = 1;

        /// <summary>The amplitude that the rhythms move towards, as a share of that at rest.</summary>
        public double Target { get; set; } = 1;

        public void AddTo(Span<float> frame)
        {
            gain += (Target - gain) / (SettlingSeconds * Head.Layout.SampleRate);
            mu.AddTo(frame, gain);
            beta.AddTo(frame, gain);
        }
    }
}
