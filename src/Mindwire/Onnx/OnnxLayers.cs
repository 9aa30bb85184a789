using System.Diagnostics;
using Mindwire.Networks;
using static Mindwire.Onnx.OnnxGraph;

namespace Mindwire.Onnx;

/// <summary>
/// Writes layers as operators. Our examples are steps × channels; ONNX convolves over channels × steps, so that is
/// their form up to the first dense layer.
/// </summary>
internal static class OnnxLayers
{
    /// <summary>Adds the network, which leaves a score for each class.</summary>
    public static void Add(OnnxGraph graph, FittedNetwork fitted)
    {
        Network network = fitted.Network;
        bool isFlat = network.Layers[0] is Dense;
        if (!isFlat)
        {
            graph.Reshape(network.Layers[0].Input.Steps, network.Layers[0].Input.Channels);
            graph.Transpose(0, 2, 1);
        }

        foreach ((int index, Layer layer) in network.Layers.Index())
        {
            if (layer is Dense && !isFlat)
            {
                graph.Transpose(0, 2, 1);
                graph.Reshape(layer.Input.Length);
                isFlat = true;
            }

            Add(graph, layer, fitted.Parameters[network.ParametersOf(index)]);
        }

        // A single output is the score of the second class, and the first scores 0.
        if (network.OutputLength == 1)
            graph.Then("Mul", [graph.Constant([0, 1], 2)]);
    }

    private static void Add(OnnxGraph graph, Layer layer, ReadOnlySpan<float> parameters)
    {
        int channels = layer.Output.Channels;
        switch (layer)
        {
            case Dense dense:
                graph.Then(
                    "Gemm",
                    [
                        graph.Constant(parameters[..dense.WeightCount], dense.Input.Length, channels),
                        .. Bias(graph, dense, parameters),
                    ]
                );
                break;
            case Convolution convolution:
                Convolve(graph, convolution, parameters);
                break;
            case DepthwiseConvolution depthwise:
                Convolve(graph, depthwise, parameters);
                break;
            case BatchNorm:
                string[] statistics =
                [
                    .. parameters.ToArray().Chunk(channels).Select(part => graph.Constant(part, channels)),
                ];
                graph.Then("BatchNormalization", statistics, Attribute("epsilon", BatchNorm.Epsilon));
                break;
            case Pooling pooling:
                graph.Then(
                    pooling is MaxPooling ? "MaxPool" : "AveragePool",
                    [],
                    Attribute("kernel_shape", [pooling.Size]),
                    Attribute("strides", [pooling.Size])
                );
                break;
            case Dropout:
                break;
            default:
                graph.Then(ActivationName(layer));
                break;
        }
    }

    private static string ActivationName(Layer layer) =>
        layer switch
        {
            Activation<Relu> => "Relu",
            Activation<Elu> => "Elu",
            Activation<Tanh> => "Tanh",
            _ => throw new UnreachableException($"{layer.GetType().Name} has no ONNX form."),
        };

    private static string[] Bias(OnnxGraph graph, Affine layer, ReadOnlySpan<float> parameters) =>
        layer.HasBias ? [graph.Constant(parameters[layer.WeightCount..], layer.Output.Channels)] : [];

    /// <summary>Ours are kernel × channels × filters; those of ONNX are the other way round.</summary>
    private static void Convolve(OnnxGraph graph, Convolution layer, ReadOnlySpan<float> parameters)
    {
        int kernel = layer.Kernel,
            channels = layer.Input.Channels,
            filters = layer.Output.Channels;
        var weights = new float[layer.WeightCount];
        for (int i = 0; i < weights.Length; i++)
        {
            int tap = i % kernel;
            int channel = i / kernel % channels;
            int filter = i / kernel / channels;
            weights[i] = parameters[(((tap * channels) + channel) * filters) + filter];
        }

        graph.Then(
            "Conv",
            [graph.Constant(weights, filters, channels, kernel), .. Bias(graph, layer, parameters)],
            Attribute("strides", [layer.Stride]),
            Attribute("pads", [layer.PadBefore, layer.PadAfter])
        );
    }

    private static void Convolve(OnnxGraph graph, DepthwiseConvolution layer, ReadOnlySpan<float> parameters)
    {
        int kernel = layer.Kernel,
            channels = layer.Input.Channels;
        var weights = new float[channels * kernel];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = parameters[((i % kernel * channels) + (i / kernel)) / layer.Sharing];
        graph.Then(
            "Conv",
            [graph.Constant(weights, channels, 1, kernel)],
            Attribute("group", channels),
            Attribute("pads", [layer.PadBefore, layer.PadAfter])
        );
    }
}
