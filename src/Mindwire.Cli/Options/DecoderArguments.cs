using System.CommandLine;
using Mindwire.Decoding;

namespace Mindwire.Cli.Options;

/// <summary>The options of the live decoder.</summary>
internal sealed class DecoderArguments(Command command, string moreOnThreshold = "")
{
    private static readonly DecoderOptions Defaults = new();

    private readonly Option<double?> _step = command.Positive(
        "--step",
        "SECONDS",
        $"Time between live decisions. Default: {Words.Number(Defaults.Step)}."
    );

    private readonly Option<double?> _smoothing = command.Number(
        "--smoothing",
        "SECONDS",
        $"Time over which live probabilities are averaged; 0 for none. Default: {Words.Number(Defaults.Smoothing)}."
    );

    private readonly Option<double?> _threshold = command.Number(
        "--threshold",
        "P",
        "Probability below which the live command is neutral. "
            + $"Default: {Words.Number(Defaults.Threshold)}.{moreOnThreshold}"
    );

    public double? Threshold(ParseResult args) => args.GetValue(_threshold);

    public DecoderOptions Options(ParseResult args)
    {
        var options = new DecoderOptions
        {
            Step = args.GetValue(_step) ?? Defaults.Step,
            Smoothing = args.GetValue(_smoothing) ?? Defaults.Smoothing,
            Threshold = Threshold(args) ?? Defaults.Threshold,
        };
        options.Check();
        return options;
    }
}
