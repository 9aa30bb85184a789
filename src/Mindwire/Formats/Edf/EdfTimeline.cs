using Mindwire.Formats.Binary;

namespace Mindwire.Formats.Edf;

/// <summary>Places the records in time. In a discontinuous file the pauses between them become lost samples.</summary>
internal sealed class EdfTimeline(InputFile file, RecordLayout layout, double rate, bool isDiscontinuous)
{
    private readonly List<Stretch> _stretches = [new(0, 0, layout.FrameCount)];
    private int _early;

    /// <summary>Seconds from the header's start time to the first sample.</summary>
    public double Origin { get; private set; }

    public long SampleCount => _stretches[^1].Sample + _stretches[^1].Length;

    /// <summary>Takes the start of each record that states one, in order.</summary>
    public void Add(long record, double start)
    {
        if (record == 0)
            Origin = start;
        if (!isDiscontinuous)
            return;
        Stretch last = _stretches[^1];
        long stored = record * layout.Frames, expected = last.Sample + stored - last.Stored;
        double sample = Math.Round((start - Origin) * rate);
        _early += sample < expected - 1 ? 1 : 0;
        if (sample <= expected)
            return;
        if ((sample - stored) / rate > Limits.PauseSeconds)
            throw file.Damaged($"its pauses add up to more than {Words.Number(Limits.PauseSeconds / 86_400)} days");
        _stretches[^1] = last with { Length = stored - last.Stored };
        _stretches.Add(new Stretch((long)sample, stored, layout.FrameCount - stored));
    }

    /// <summary>The stretches, once all records are added. It warns about what was odd.</summary>
    public Stretch[] Finish()
    {
        if (_stretches.Count > 1)
        {
            file.Warnings.Add(
                $"The recording has {Words.Count(_stretches.Count - 1, "pause")}, " +
                $"{Words.Number((SampleCount - layout.FrameCount) / rate)} s in all, kept as lost samples.");
        }

        if (_early > 0)
            file.Warnings.Add($"{Words.Count(_early, "record")} claimed to start too early, and were put after the one before. Markers may be off.");
        return [.. _stretches];
    }
}
