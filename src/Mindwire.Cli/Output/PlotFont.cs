using ScottPlot;
using SkiaSharp;

namespace Mindwire.Cli.Output;

/// <summary>
/// The font inside the command, with which plots look the same everywhere, also on a system without fonts.
/// </summary>
internal sealed class PlotFont : IFontResolver
{
    private static readonly Lazy<SKTypeface> Face = new(() =>
    {
        Fonts.FontResolvers.Insert(0, new PlotFont());
        return SKTypeface.FromStream(typeof(PlotFont).Assembly.GetManifestResourceStream("PlotFont.ttf"));
    });

    public static void Use() => Fonts.Default = Face.Value.FamilyName;

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
        Face.Value;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Face.Value;
}
