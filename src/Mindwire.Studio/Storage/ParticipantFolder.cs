using Mindwire.Formats;
using Mindwire.Signals;

namespace Mindwire.Studio.Storage;

/// <summary>One participant's recordings and models. Files are named by ID and number, never by what users type.</summary>
internal sealed class ParticipantFolder(string id, string signals, string models)
{
    public string Id => id;

    /// <summary>The runs that have a recording. One that was cut off gets its length from that.</summary>
    public SavedRun[] Runs =>
        [
            .. DataFolder
                .Names(signals, ".json")
                .Where(name => File.Exists(Recording(name)))
                .Select(name => StudioJson.Read<SavedRun>(Path.Combine(signals, name + ".json")) with { File = name })
                .Select(run => run.Seconds > 0 ? run : run with { Seconds = Measure(run.File) }),
        ];

    public TrainedModel[] Models =>
        [
            .. Enum.GetValues<Kind>()
                .Where(kind => File.Exists(Model(kind)) && File.Exists(Summary(kind)))
                .Select(kind => StudioJson.Read<TrainedModel>(Summary(kind))),
        ];

    public string Recording(string file) => Path.Combine(signals, file + ".bdf");

    public string BandPowers(string file) => Path.Combine(signals, file + "-bands.csv");

    public string Model(Kind kind) => ModelFile(kind, ".mindwire");

    public string Report(Kind kind) => ModelFile(kind, ".html");

    /// <summary>The name, without an extension, for the next run.</summary>
    public string NewRun()
    {
        Directory.CreateDirectory(signals);
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => FormattableString.Invariant($"{id}-{number:000}"))
            .First(name => !File.Exists(Recording(name)));
    }

    public void Save(SavedRun run) => StudioJson.Write(Path.Combine(signals, run.File + ".json"), run);

    public void Save(Decoding.Model model, TrainedModel summary, string? report)
    {
        Directory.CreateDirectory(models);
        model.Save(Model(summary.Kind));
        StudioJson.Write(Summary(summary.Kind), summary);
        File.Delete(Report(summary.Kind));
        if (report is not null)
            AtomicFile.Write(Report(summary.Kind), stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(report)));
    }

    public void DeleteRun(string file)
    {
        if (!DataFolder.Names(signals, ".json").Contains(file))
        {
            throw new MindwireException(
                $"{id} has no recording '{file}'. Reload the page to see those that are there."
            );
        }

        Array.ForEach([Recording(file), BandPowers(file), Path.Combine(signals, file + ".json")], File.Delete);
    }

    public void Delete()
    {
        foreach (string folder in new[] { signals, models }.Where(Directory.Exists))
            Directory.Delete(folder, recursive: true);
    }

    private double Measure(string file)
    {
        try
        {
            using RecordingReader reader = RecordingFile.Open(Recording(file));
            return reader.Info.Duration;
        }
        catch (MindwireException)
        {
            // It was cut off before its first half second.
            return 0;
        }
    }

    private string Summary(Kind kind) => ModelFile(kind, ".json");

    private string ModelFile(Kind kind, string extension) =>
        Path.Combine(models, kind.ToString().ToLowerInvariant() + extension);
}
