using System.Text.Json.Serialization;
using Mindwire.Decoding;
using Mindwire.Studio.Protocols;
using Mindwire.Studio.Storage;

namespace Mindwire.Studio.Live;

// What goes over the socket. web/src/messages.ts explains each field.

internal abstract record Message(string Type);

internal sealed record Hello(int Tab) : Message("hello");

internal sealed record Pong(double Sent, double Server) : Message("pong");

internal sealed record StateMessage(string DataFolder) : Message("state")
{
    public int? Driver { get; init; }

    public SourceView? Source { get; init; }

    public string? Connecting { get; init; }

    public string? Problem { get; init; }

    /// <summary>A damaged file, as last read. Pages get it as the problem where there is no other.</summary>
    [JsonIgnore]
    public string? FileProblem { get; init; }

    public IReadOnlyList<string> Participants { get; init; } = [];

    public string? Participant { get; init; }

    public IReadOnlyList<ProtocolView> Protocols { get; init; } = [];

    public IReadOnlyList<string> ProtocolProblems { get; init; } = [];

    public IReadOnlyList<SavedRun> Recordings { get; init; } = [];

    public IReadOnlyList<TrainedModel> Models { get; init; } = [];

    public IReadOnlyList<Kind> Outdated { get; init; } = [];

    public IReadOnlyList<Kind> Unfit { get; init; } = [];

    public IReadOnlyList<string> Priors { get; init; } = [];

    public RunView? Run { get; init; }

    public TrainingView? Training { get; init; }

    public Kind? Using { get; init; }

    public IReadOnlyList<InputView> Inputs { get; init; } = [];

    public IReadOnlyList<Mapping> Mappings { get; init; } = [];

    public bool Desktop { get; init; }
}

internal sealed record SourceView(
    string Name,
    bool Simulated,
    bool Replayed,
    bool Follows,
    bool Emotiv,
    double Speed,
    double SampleRate,
    IReadOnlyList<ChannelView> Channels
);

internal sealed record ChannelView(string Name, float? X, float? Y);

internal sealed record ProtocolView(
    string Id,
    string Name,
    string Description,
    Kind Kind,
    double Seconds,
    double? FlashSeconds
);

internal sealed record RunView(string Name, Kind Kind, IReadOnlyList<Step> Steps, int Next, string[][] Matrix)
{
    public double? FlashSeconds => Step.ShortestFlash(Steps);
}

internal sealed record TrainingView(double Progress, string Message);

internal sealed record InputView(string Name, bool IsMeter);

internal sealed record BandView(string Name, double Power);

internal sealed record HealthMessage(
    double Time,
    bool Live,
    string? Notice,
    double? MeasuredRate,
    long Lost,
    int Damaged,
    IReadOnlyList<double> Quality,
    bool QualityIsEstimated,
    string? Problem,
    IReadOnlyDictionary<string, double?> Meters,
    int Blinks,
    IReadOnlyList<double> Spectrum,
    IReadOnlyList<BandView> Bands
) : Message("health");

internal sealed record DecisionMessage(
    string Command,
    double Confidence,
    DecisionStatus Status,
    IReadOnlyList<string> Actions,
    IReadOnlyDictionary<string, double> Powers,
    double Arrived
) : Message("decision");

internal sealed record SymbolMessage(string Symbol, double Confidence, int Repetitions, bool Settled)
    : Message("symbol");

/// <summary>Any message from a page. Each type fills the fields that it needs.</summary>
internal sealed record PageMessage(
    string Type,
    string? Cue = null,
    double At = 0,
    double Error = 0,
    int? Step = null,
    double Sent = 0
);
