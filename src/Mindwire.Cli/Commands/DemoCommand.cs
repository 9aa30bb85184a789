using System.CommandLine;
using System.Text.Json.Nodes;
using Mindwire.Cli.Options;
using Mindwire.Cli.Output;
using Mindwire.Decoding;
using Mindwire.Devices;
using Mindwire.Devices.Simulation;
using Mindwire.Dsp;
using Mindwire.Evaluation;
using Mindwire.Pipelines;
using Mindwire.Signals;
using Mindwire.Trials;

namespace Mindwire.Cli.Commands;

internal sealed class DemoCommand : Subcommand
{
    private const int Runs = 3;
    private const int TrialsPerClass = 10;
    private const int LiveCues = 10;
    private const int Reach = 20;

    // A window reflects a cue only once it has mostly slid past the cue's start.
    private const double Lag = 1.5;

    private static readonly TrialOptions Trials = new()
    {
        Classes = [new("left", "left"), new("right", "right")],
        Window = new TimeWindow(0.5, 3.5),
        Preprocessing = new Preprocessing { Band = new FrequencyBand(8, 32) },
    };

    private readonly Option<string?> _output;
    private readonly Option<int?> _seed;
    private readonly Option<bool> _json;

    public DemoCommand()
        : base(
            "demo",
            "Calibrate, evaluate and steer a cursor with a simulated subject.",
            "mindwire demo -o simulated.mindwire"
        )
    {
        _output = this.Text("--output", "MODEL", "Also save the model, to try with control --source sim:imagery.");
        _output.Aliases.Add("-o");
        _seed = this.Seed();
        _json = this.Json();
    }

    public override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        int seed = args.GetValue(_seed) ?? 0;
        string? path = args.GetValue(_output);
        if (path is not null)
            TrainCommand.RequireModelPath(path);
        Terminal story = args.GetValue(_json) ? new Terminal(TextWriter.Null, terminal.Error) : terminal;
        story.Line("Everything in this demo is simulated. Its scores say nothing about any person.");
        story.Line();
        story.Line(
            $"1. Calibrate: {Runs} runs, "
                + $"each with {TrialsPerClass} cues to imagine the left hand and {TrialsPerClass} the right."
        );
        Subject[] subject =
        [
            Subject.FromRecordings(
                "simulated",
                Work.Map(Runs, run => SimulatedImagery.Record(TrialsPerClass, unchecked(seed + 1 + run)), stop)
            ),
        ];

        story.Line();
        story.Line("2. Evaluate: train on two runs and score the third, in turn.");
        EvaluationResult evaluation = Evaluator.Evaluate(
            subject,
            Trials,
            [Pipeline.Parse("csp+lda"), Pipeline.Auto],
            new EvaluationOptions { Seed = seed },
            stop
        );
        EvaluationOutput.Print(evaluation, story);

        story.Line();
        story.Line("3. Control: a model of all three runs steers a cursor in a new one. It never sees the cues.");
        Model model = Model.Train(subject, Trials, Pipeline.Auto, new TrainingOptions { Seed = seed }, stop);
        int hits = await SteerAsync(model, seed, story, stop);
        story.Line($"The cursor ended on the cued side {hits} times out of {LiveCues}; chance is {LiveCues / 2}.");
        if (path is not null)
        {
            model.Save(path);
            story.Line($"Saved {path}. Try: mindwire control {path} --source sim:imagery");
        }

        if (args.GetValue(_json))
        {
            JsonObject json = EvaluationJson.Of(evaluation);
            json["control"] = new JsonObject { ["cues"] = LiveCues, ["hits"] = hits };
            terminal.Document(json);
        }
    }

    private static int Direction(string command) =>
        command switch
        {
            "left" => -1,
            "right" => 1,
            _ => 0,
        };

    /// <summary>
    /// Lets the live decoder move a cursor after each cue, and counts how often it ends on the cued side.
    /// </summary>
    private static async Task<int> SteerAsync(Model model, int seed, Terminal story, CancellationToken stop)
    {
        var options = new SourceOptions { Seed = seed, Speed = story.IsInteractive ? 6 : double.PositiveInfinity };
        await using SignalSource source = await Sources.OpenAsync("sim:imagery", options, stop);
        using var decoder = new LiveDecoder(model, source.Layout);
        var cues = new Queue<Marker>();
        int hits = 0,
            done = 0,
            position = 0;
        await foreach (SampleBlock block in source.ReadAsync(stop))
        {
            foreach (Marker marker in block.Markers.Where(marker => model.Classes.Contains(marker.Label)))
                cues.Enqueue(marker);
            foreach (Decision decision in decoder.Push(block))
            {
                if (!cues.TryPeek(out Marker? cue) || decision.Time < (cue.Sample / source.Layout.SampleRate) + Lag)
                    continue;
                position = Math.Clamp(position + Direction(decision.Command), -Reach, Reach);
                string track =
                    $"   cue {cue.Label,-5}  "
                    + $"[{new string('-', Reach + position)}O{new string('-', Reach - position)}]";
                if (story.IsInteractive)
                    story.Redraw(track);
                if (decision.Time < ((cue.Sample + cue.Length) / source.Layout.SampleRate) + Lag)
                    continue;

                bool hit = Math.Sign(position) == Direction(cue.Label);
                story.Line((story.IsInteractive ? "" : track) + (hit ? "  hit" : "  miss"));
                hits += hit ? 1 : 0;
                position = 0;
                cues.Dequeue();
                if (++done == LiveCues)
                    return hits;
            }
        }

        return hits;
    }
}
