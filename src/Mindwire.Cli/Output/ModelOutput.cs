using System.Text.Json.Nodes;
using Mindwire.Decoding;

namespace Mindwire.Cli.Output;

/// <summary>A model's description, for <c>train</c> and <c>info</c>.</summary>
internal static class ModelOutput
{
    public static void Show(Model model, string path, bool json, Terminal terminal)
    {
        terminal.Warn(model.Warnings);
        if (json)
        {
            terminal.Document(ToJson(model, path));
            return;
        }

        terminal.Line(
            $"{path}: {model.Pipeline} for {Words.List(model.Classes)}, " +
            $"trained on {Words.Count(model.TrialCount, model.IsSimulated ? "simulated trial" : "trial")}.");
        terminal.Line(EvaluationOutput.Describe(model.Recipe));
    }

    private static JsonObject ToJson(Model model, string path) => new()
    {
        ["format"] = "Mindwire model",
        ["model"] = path,
        ["pipeline"] = model.Pipeline,
        ["classes"] = Json.Array(model.Classes),
        ["trials"] = model.TrialCount,
        ["simulated"] = model.IsSimulated,
        ["sampleRate"] = model.Recipe.Layout.SampleRate,
        ["channels"] = Json.Array(model.Recipe.Layout.Channels, Json.Of),
        ["warnings"] = Json.Array(model.Warnings),
    };
}
