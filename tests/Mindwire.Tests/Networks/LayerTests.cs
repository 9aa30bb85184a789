using System.Text.Json;
using Mindwire.Networks;

namespace Mindwire.Tests.Networks;

public class LayerTests
{
    private const int Rows = 3;

    private static readonly JsonElement Reference = Repo.Reference("layers");

    private static readonly Dictionary<string, IEnumerable<Layer>> Cases = new()
    {
        ["dense"] = [new Dense(new(4, 3), 5)],
        ["valid"] = [new Convolution(new(11, 3), 5, 4, stride: 2)],
        ["same"] = [new Convolution(new(100, 3), 9, 3, padding: Padding.Same)],
        ["even"] = [new Convolution(new(3, 2), 3, 6, padding: Padding.Same) { HasBias = false }],
        ["tiled"] = [new Convolution(new(6, 3), 4, 3, stride: 3)],
        ["depthwise"] = [new DepthwiseConvolution(new(7, 11), 3)],
        ["shared"] = [new DepthwiseConvolution(new(4, 10), 12, sharing: 2)],
        ["norm"] = [new BatchNorm(new(7, 11))],
        ["max"] = [new MaxPooling(new(7, 16), 2)],
        ["narrow max"] = [new MaxPooling(new(7, 3), 3)],
        ["average"] = [new AveragePooling(new(7, 11), 3)],
        ["relu"] = [new Activation<Relu>(new(3, 3))],
        ["elu"] = [new Activation<Elu>(new(3, 3))],
        ["tanh"] = [new Activation<Tanh>(new(3, 3))],
        ["p300"] = Architectures.P300(28, 4, 2).Layers,
        ["emotion"] = Architectures.Emotion(18, 4).Layers.Where(layer => layer is not Dropout),
        ["eegnet"] = Architectures.EegNet(35, 3, 3, 64).Layers.Where(layer => layer is not Dropout),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Outputs_gradients_and_running_statistics_equal_PyTorchs(string name)
    {
        // A layer that changes nothing comes first, since the first layer's input gets no gradient.
        var network = new Network([new Dropout(Cases[name].First().Input, 0), .. Cases[name]]);
        float[] parameters = [.. Noise(network.ParameterCount, 1000).Select(x => x / 4)],
            gradient = Unset(parameters.Length);
        int[] untrained =
        [
            .. network.Layers.SelectMany(
                (layer, i) =>
                    Enumerable.Range(network.ParametersOf(i).End.Value - layer.UntrainedCount, layer.UntrainedCount)
            ),
        ];
        Array.ForEach(untrained, i => parameters[i]++);
        float[] values = Unset(Rows * network.ValuesPerRow),
            valueGradients = Unset(Rows * network.GradientsPerRow);
        Noise(Rows * network.InputLength, 0).CopyTo(values, 0);
        Noise(Rows * network.OutputLength, 500)
            .CopyTo(network.OutputGradient(network.Layers.Count - 1, Rows, valueGradients));

        network.Forward(Rows, parameters, values);
        Check(name, "applied", network.Outputs(Rows, values));
        network.Forward(Rows, parameters, values, 0, gradient);
        Check(name, "output", network.Outputs(Rows, values));
        network.Backward(Rows, parameters, values, 0, valueGradients, gradient);
        network.Track(0.1f, Rows, parameters, gradient);
        Check(name, "input gradient", network.OutputGradient(0, Rows, valueGradients));
        Check(name, "gradient", gradient);
        Check(name, "running", [.. untrained.Select(i => parameters[i])]);
    }

    [Fact]
    public void A_single_output_has_PyTorchs_binary_loss()
    {
        JsonElement reference = Reference.GetProperty("logit");
        var shard = new Shard(new Network([new Dense(new(1, 1), 1) { HasBias = false }]), Rows);

        shard.Run([1], Make.Features(reference.Floats("logits"), [0, 1, 1]), [0, 1, 2], [2, 1]);

        Near.Equal(reference.Doubles("loss"), [shard.Loss], 1e-4);
        Near.Equal(reference.Doubles("gradient"), shard.Gradient, 1e-4);
    }

    [Fact]
    public void The_limit_on_weights_equals_PyTorchs_renorm()
    {
        float[] weights = Noise(24, 0);
        new Dense(new(1, 4), 6) { HasBias = false, MaxNorm = 1.1f }.Constrain(weights);
        Near.Equal(Reference.Doubles("limited"), weights, 1e-5);
    }

    [Fact]
    public void Tanh_and_ELU_hold_over_their_whole_range()
    {
        float[] inputs = [-1e30f, 1e30f, .. Enumerable.Range(-3000, 6000).Select(i => i / 100f)],
            outputs = Unset(inputs.Length);

        new Activation<Tanh>(new(1, inputs.Length)).Forward(new Pass(1, [], inputs, outputs));
        Near.Equal([.. inputs.Select(x => Math.Tanh(x))], outputs, 5e-7);
        new Activation<Elu>(new(1, inputs.Length)).Forward(new Pass(1, [], inputs, outputs));
        Near.Equal([.. inputs.Select(x => x < 0 ? Math.Exp(x) - 1 : x)], outputs, 5e-7);
    }

    [Fact]
    public void Dropout_clears_its_share_by_the_seed_and_the_same_of_the_gradient()
    {
        var layer = new Dropout(new(100, 100), 0.2f);
        float[] ones = [.. Enumerable.Repeat(1f, 10_000)],
            output = Unset(10_000),
            other = Unset(10_000),
            gradient = Unset(10_000);

        layer.Forward(new Pass(1, [], ones, output) { Seed = 1 });
        layer.Forward(new Pass(1, [], ones, other) { Seed = 2 });
        layer.Backward(new Pass(1, [], ones, output) { Seed = 1 }, ones, [], gradient);

        Assert.Equal([0, 1.25f], output.Distinct().Order());
        Assert.InRange(output.Count(x => x == 0), 1850, 2150);
        Assert.InRange(output.Zip(other).Count(pair => pair is (0, 0)), 330, 470);
        Assert.Equal(output, gradient);
    }

    private static void Check(string name, string part, ReadOnlySpan<float> values)
    {
        Assert.Equal(Reference.GetProperty(name).TryGetProperty(part, out _), !values.IsEmpty);
        if (values.IsEmpty)
            return;
        double[] expected = Reference.GetProperty(name).Doubles(part);
        float[] thinned = [.. values.ToArray().Chunk((values.Length / 120) | 1).Select(chunk => chunk[0])];
        Near.Equal(expected, thinned, 1e-4 * expected.Max(Math.Abs));
    }

    private static float[] Unset(int count) => [.. Enumerable.Repeat(float.NaN, count)];

    private static float[] Noise(int count, long salt) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => i + salt)
                .Select(i => (((i * i % 65521 * 7919) + (i * 104729)) % 65521 / 32768f) - 1),
        ];
}
