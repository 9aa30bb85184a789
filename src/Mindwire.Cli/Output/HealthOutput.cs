using System.Text.Json.Nodes;
using Mindwire.Devices;
using Mindwire.Signals;
using static System.FormattableString;

namespace Mindwire.Cli.Output;

/// <summary>How a live source is doing, as a screen, a line or JSON.</summary>
internal static class HealthOutput
{
    private const int BarCells = 20;
    private const int ChannelsInRow = 5;

    public static IEnumerable<string> Panel(SignalSource source, SourceHealth health)
    {
        yield return Invariant(
            $"{source.Name}{(source.IsSimulated ? " (simulated)" : "")}   {health.Time:0} s   Ctrl+C ends"
        );
        yield return Stream(source, health);
        yield return "";
        if (health.Contact is { } contact)
            yield return $"{"contact",-12}{Bar(contact.Value)}  {(contact.Problem is null ? "good" : "unreliable")}";
        foreach ((string name, double? value) in health.Meters)
            yield return $"{name,-12}{Bar(value ?? 0)}  {Percent(value)}";
        if (health.Detected is var (detection, time))
        {
            yield return Invariant(
                $"{"detected",-12}{detection.Name} at {time:0.0} s; {Words.Count(health.Blinks, "blink")} so far"
            );
        }

        (string Name, double Power)[] bands = health.MeanBands();
        if (bands.Length > 0)
            yield return "";
        foreach ((string name, double power) in bands)
        {
            double share = Math.Log(1 + power) / Math.Log(2 + bands.Max(band => band.Power));
            yield return Invariant($"{name,-12}{Bar(share)}  {power:#,0.##}");
        }

        foreach (var row in health.TakeSpreads().Chunk(ChannelsInRow).Index())
        {
            if (row.Index == 0)
                yield return "";
            yield return string.Concat(
                row.Item.Select(channel => Invariant($"{channel.Name,-5}{channel.Spread,4:0} uV   "))
            );
        }

        string[] loose =
        [
            .. health.Contact?.Electrodes.Where(electrode => electrode.Value < 0.5).Select(electrode => electrode.Key)
                ?? [],
        ];
        if (loose.Length > 0)
            yield return $"Poor contact at {Words.List(loose)}.";
        if (health.Contact?.Problem is { } problem)
            yield return problem;
    }

    public static string Line(SignalSource source, SourceHealth health)
    {
        double[] spreads = [.. health.TakeSpreads().Select(channel => channel.Spread).Order()];
        IEnumerable<string?> parts =
        [
            Stream(source, health),
            spreads.Length > 0 ? Invariant($"EEG {spreads[spreads.Length / 2]:0} uV") : null,
            health.Contact is { } contact ? $"contact {(contact.Problem is null ? "good" : "unreliable")}" : null,
            .. health.Meters.Select(meter => $"{meter.Key} {Percent(meter.Value)}"),
            health.Blinks > 0 ? Words.Count(health.Blinks, "blink") : null,
        ];
        return Invariant($"{health.Time,5:0} s  {string.Join(", ", parts.OfType<string>())}");
    }

    public static JsonObject ToJson(SignalSource source, SourceHealth health) =>
        new()
        {
            ["time"] = health.Time,
            ["live"] = health.IsLive,
            ["simulated"] = source.IsSimulated,
            ["sampleRate"] = source.Layout.SampleRate,
            ["measuredRate"] = health.MeasuredRate,
            ["lost"] = health.Lost,
            ["damaged"] = health.Damaged,
            ["contact"] = health.Contact?.Value,
            ["problem"] = health.Contact?.Problem,
            ["electrodes"] = Json.Map(
                health.Contact?.Electrodes.Select(electrode => (electrode.Key, (double?)electrode.Value)) ?? []
            ),
            ["meters"] = Json.Map(health.Meters.Select(meter => (meter.Key, meter.Value))),
            ["blinks"] = health.Blinks,
            ["bands"] = Json.Map(health.MeanBands().Select(band => (band.Name, (double?)band.Power))),
            ["amplitudes"] = Json.Map(health.TakeSpreads().Select(channel => (channel.Name, (double?)channel.Spread))),
        };

    private static string Stream(SignalSource source, SourceHealth health)
    {
        string measured = health.MeasuredRate is { } rate ? Invariant($"{rate:0.0}") : "...";
        return $"{(health.IsLive ? measured : "no signal, 0")} of {Words.Number(source.Layout.SampleRate)} Hz, "
            + $"{health.Lost} lost, {health.Damaged} damaged";
    }

    private static string Percent(double? value) => value is { } known ? Invariant($"{100 * known:0}") : "unknown";

    private static string Bar(double share) =>
        new string('#', (int)Math.Round(Math.Clamp(share, 0, 1) * BarCells)).PadRight(BarCells, '.');
}
