namespace Mindwire.Stages;

/// <summary>
/// Marks a property of a stage as a setting that can be written in a pipeline's text, under its name in kebab case.
/// It is a number within the given bounds, a bool or an enum; a null value is written as <c>auto</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SettingAttribute(double least = 0, double most = int.MaxValue) : Attribute
{
    public double Least { get; } = least;

    public double Most { get; } = most;
}
