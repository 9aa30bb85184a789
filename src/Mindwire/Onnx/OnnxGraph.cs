using System.Runtime.InteropServices;

namespace Mindwire.Onnx;

/// <summary>
/// An ONNX graph whose operators run in a row, each on the result of the one before. The field numbers are those of
/// onnx.proto.
/// </summary>
internal sealed class OnnxGraph
{
    public const string InputName = "input";
    public const string OutputName = "probabilities";

    // Those of ONNX 1.8, which every current runtime reads.
    private const int FormatVersion = 7;
    private const int OperatorSet = 13;

    private const int FloatType = 1;
    private const int Int64Type = 7;
    private const int FloatAttribute = 1;
    private const int IntAttribute = 2;
    private const int IntsAttribute = 7;

    private readonly ProtoMessage _graph = new ProtoMessage().Text(2, "mindwire");
    private int _names;

    /// <param name="example">The dimensions of one example of the batch.</param>
    public OnnxGraph(int[] example) => _graph.Child(11, Batch(InputName, example));

    /// <summary>The name of the latest result.</summary>
    public string Current { get; private set; } = InputName;

    public static ProtoMessage Attribute(string name, int value) =>
        new ProtoMessage().Text(1, name).Whole(20, IntAttribute).Whole(3, value);

    public static ProtoMessage Attribute(string name, float value) =>
        new ProtoMessage().Text(1, name).Whole(20, FloatAttribute).Real(2, value);

    public static ProtoMessage Attribute(string name, int[] values) =>
        values.Aggregate(new ProtoMessage().Text(1, name).Whole(20, IntsAttribute), (message, value) =>
            message.Whole(8, value)
        );

    /// <summary>Stores a tensor, and returns its name.</summary>
    public string Constant(ReadOnlySpan<float> values, params int[] dimensions) =>
        Tensor(FloatType, MemoryMarshal.AsBytes(values), dimensions);

    /// <summary>Applies an operator whose first input is the latest result.</summary>
    public void Then(string operation, string[]? others = null, params ProtoMessage[] attributes) =>
        Node(operation, [Current, .. others ?? []], attributes);

    /// <summary>Applies an operator to any inputs.</summary>
    public void Node(string operation, string[] inputs, params ProtoMessage[] attributes) =>
        Add(operation, inputs, NewName(), attributes);

    /// <summary>Gives each example of the batch other dimensions.</summary>
    public void Reshape(params int[] example)
    {
        long[] shape = [-1, .. example];
        Then("Reshape", [Tensor(Int64Type, MemoryMarshal.AsBytes(shape.AsSpan()), [shape.Length])]);
    }

    public void Transpose(params int[] order) => Then("Transpose", [], Attribute("perm", order));

    /// <summary>
    /// Turns the latest result, a score for each class, into probabilities, and gives the whole file.
    /// </summary>
    public ProtoMessage Finish(int classes, IEnumerable<(string Key, string Value)> metadata)
    {
        Add("Softmax", [Current], OutputName, []);
        ProtoMessage model = new ProtoMessage()
            .Whole(1, FormatVersion)
            .Text(2, "Mindwire")
            .Child(7, _graph.Child(12, Batch(OutputName, [classes])))
            .Child(8, new ProtoMessage().Whole(2, OperatorSet));
        return metadata.Aggregate(model, (message, entry) =>
            message.Child(14, new ProtoMessage().Text(1, entry.Key).Text(2, entry.Value))
        );
    }

    private static ProtoMessage Batch(string name, int[] example)
    {
        ProtoMessage shape = new ProtoMessage().Child(1, new ProtoMessage().Text(2, "batch"));
        foreach (int size in example)
            shape.Child(1, new ProtoMessage().Whole(1, size));
        ProtoMessage tensor = new ProtoMessage().Whole(1, FloatType).Child(2, shape);
        return new ProtoMessage().Text(1, name).Child(2, new ProtoMessage().Child(1, tensor));
    }

    private void Add(string operation, string[] inputs, string output, ProtoMessage[] attributes)
    {
        ProtoMessage node = inputs
            .Aggregate(new ProtoMessage(), (message, input) => message.Text(1, input))
            .Text(2, output)
            .Text(4, operation);
        _graph.Child(1, attributes.Aggregate(node, (message, attribute) => message.Child(5, attribute)));
        Current = output;
    }

    private string Tensor(int type, ReadOnlySpan<byte> bytes, int[] dimensions)
    {
        string name = NewName();
        ProtoMessage tensor = dimensions.Aggregate(new ProtoMessage(), (message, size) => message.Whole(1, size));
        _graph.Child(5, tensor.Whole(2, type).Text(8, name).Raw(9, bytes));
        return name;
    }

    private string NewName() => FormattableString.Invariant($"t{_names++}");
}
