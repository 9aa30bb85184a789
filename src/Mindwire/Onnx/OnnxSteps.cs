using System.Diagnostics;
using Mindwire.Features;
using Mindwire.Learning;
using Mindwire.Networks;
using Mindwire.Stages;

namespace Mindwire.Onnx;

/// <summary>Writes the fitted steps of a network stage as operators.</summary>
internal static class OnnxSteps
{
    /// <param name="graph">The graph so far.</param>
    /// <param name="step">A resampling or a network.</param>
    /// <param name="input">What the graph takes.</param>
    public static void Add(OnnxGraph graph, Transform step, DataShape input)
    {
        switch (step)
        {
            case WindowResampling.Mixer mixer:
                Resample(graph, mixer, ((SignalShape)input).Samples);
                break;
            case ScaledNetwork scaled:
                Scale(graph, scaled.Scaling);
                OnnxLayers.Add(graph, scaled.Network);
                break;
            case FittedNetwork network:
                OnnxLayers.Add(graph, network);
                break;
            default:
                throw new UnreachableException($"{step.GetType().Name} has no ONNX form.");
        }
    }

    private static void Resample(OnnxGraph graph, WindowResampling.Mixer mixer, int samples)
    {
        var matrix = new float[checked(mixer.Taps.Count * samples)];
        foreach ((int row, (int first, float[] weights)) in mixer.Taps.Index())
            weights.CopyTo(matrix, (row * samples) + first);
        graph.Node("MatMul", [graph.Constant(matrix, mixer.Taps.Count, samples), graph.Current]);
    }

    private static void Scale(OnnxGraph graph, RobustScaling scaling)
    {
        graph.Then("Sub", [graph.Constant(scaling.Centres, scaling.Centres.Length)]);
        graph.Then("Mul", [graph.Constant(scaling.Factors, scaling.Factors.Length)]);
        graph.Then("Clip", [graph.Constant([-RobustScaling.Limit]), graph.Constant([RobustScaling.Limit])]);
    }
}
