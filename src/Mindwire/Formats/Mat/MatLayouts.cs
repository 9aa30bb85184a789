using Mindwire.Signals;

namespace Mindwire.Formats.Mat;

/// <summary>The arrangements of variables that are read without options.</summary>
internal static class MatLayouts
{
    private static readonly Layout[] Known =
    [
    ];

    public static RecordingReader Open(MatStructs variables, InputFile file)
    {
        Layout layout = Array.Find(Known, layout => layout.Recognises(variables)) ?? throw new MindwireException(
            $"{file.Path} is in no known layout. It holds: {Words.List(variables.Elements[0].Keys)}.");
        RecordingReader reader = layout.Open(variables, file);
        reader.Info = reader.Info with { Format = layout.Name };
        return reader;
    }

    /// <param name="Name">The format that the recording states.</param>
    /// <param name="Recognises">Judges the variables.</param>
    /// <param name="Open">Gives a reader.</param>
    private sealed record Layout(string Name, Func<MatStructs, bool> Recognises, Func<MatStructs, InputFile, RecordingReader> Open);
}
