using System.Text.Json;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using Mindwire.Decoding;

namespace Mindwire.Tests.Onnx;

public sealed class OnnxExportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("p300-cnn:epochs=2,batch=8", 2, 0)]
    [InlineData("p300-cnn:epochs=2,batch=8,sample-rate=50", 3, 0)]
    [InlineData("eegnet:epochs=3,batch=8", 2, 0)]
    [InlineData("eegnet:epochs=3,batch=8,sample-rate=75", 3, 0)]
    [InlineData("bandpower+emotion-cnn:epochs=3,batch=8", 3, 1)]
    [InlineData("bandpower+log+scale+mlp:epochs=10,layers=2", 3, 3)]
    public void Onnx_Runtime_gives_the_probabilities_of_the_model(string pipeline, int classes, int stagesBefore)
    {
        Model model = Evoked.Train(pipeline, classes);
        float[][] windows = Evoked.Windows(
            Evoked.Run(2, 4, classes).With((sample, _, value) => sample == 150 ? 4000 : value)
        );
        float[][] inputs = model
            .Chain.Steps.Take(stagesBefore)
            .Aggregate(windows, (rows, step) => step.Transform.ApplyAll(rows));
        model.ExportOnnx(_folder.File("net.onnx"));

        using var session = new InferenceSession(_folder.File("net.onnx"));
        int[] shape = [inputs.Length, .. session.InputMetadata["input"].Dimensions[1..]];
        var batch = new DenseTensor<float>(inputs.SelectMany(row => row).ToArray(), shape);
        using var results = session.Run([NamedOnnxValue.CreateFromTensor("input", batch)], ["probabilities"]);

        double[] expected = model.Chain.Probabilities(windows);
        Assert.True(
            expected.Where((_, i) => i % classes == 0).ToArray() is var first && first.Max() - first.Min() > 0.01
        );
        Assert.Equal([inputs.Length, classes], results[0].AsTensor<float>().Dimensions.ToArray());
        Assert.Equal(expected, results[0].AsEnumerable<float>().Select(p => (double)p), (a, b) =>
            Math.Abs(a - b) <= 1e-4
        );
    }

    [Fact]
    public void The_command_and_the_file_say_how_to_feed_the_network()
    {
        string model = _folder.File("me.mindwire"),
            onnx = _folder.File("me.onnx");
        CliRun
            .Of("train", Evoked.File(_folder), "--window 0.1:0.9 --band 1:20 --pipeline p300-cnn:epochs=1 -o", model)
            .Succeeded();

        string text = CliRun.Of("export", model, onnx).Succeeded().Out;
        JsonElement json = CliRun.Of("export", model, onnx, "--json").Json;

        Assert.All(["80 samples x 6 channels", "1 to 20 Hz", "from 0.1 s after the marker"], words =>
            Assert.Contains(words, text)
        );
        Assert.Equal([80, 6], json.Ints("shape"));
        using var session = new InferenceSession(onnx);
        Dictionary<string, string> metadata = session.ModelMetadata.CustomMetadataMap;
        Assert.Equal("""["a","b"]""", metadata["classes"]);
        Assert.Equal("""["E1","E2","E3","E4","E5","E6"]""", metadata["channels"]);
        Assert.Equal("100", metadata["sampleRate"]);
        Assert.Contains("1 to 20 Hz", metadata["before"]);
    }

    [Fact]
    public void Other_models_and_other_file_names_are_refused()
    {
        string model = _folder.File("me.mindwire"),
            onnx = _folder.File("me.onnx");
        Evoked.Train("csp+lda").Save(model);

        CliRun.Of("export", model, onnx).Failed(1, "ends in lda", "mlp", "p300-cnn", "eegnet", "emotion-cnn");
        CliRun.Of("export", model, model).Failed(2, ".onnx");
        Assert.False(File.Exists(onnx));
    }
}
