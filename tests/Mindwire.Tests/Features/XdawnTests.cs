using Mindwire.Evaluation;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Trials;

namespace Mindwire.Tests.Features;

public class XdawnTests
{
    [Theory]
    [InlineData("xdawn+tangent+logistic")]
    [InlineData("xdawn:filters=1+samples+lda")]
    public void It_finds_a_response_under_shared_noise_beside_flat_and_duplicated_channels(string pipeline)
    {
        // Channel 0 has the response and strong noise, which channel 1 shares. Channel 4 repeats it, and 5 is flat.
        static Recording Run(int seed)
        {
            Recording noise = Make.Run(seed, 30, gain: 1);
            float[] shared = noise.GetChannel(1);
            return noise.With(
                (sample, channel, value) =>
                    channel switch
                    {
                        0 => (4 * shared[sample]) + value + ((sample - 100) % 400 is > 30 and < 50 ? 12 : 0),
                        1 or 4 => 4 * shared[sample],
                        5 => 0,
                        _ => value,
                    }
            );
        }

        EvaluationResult result = Evaluator.Evaluate(
            Make.Subject(Run(1), Run(2)),
            new TrialOptions(),
            [Pipeline.Parse(pipeline)]
        );
        Assert.InRange(result.Results[0].Accuracy.Value, 0.9, 1);
    }
}
