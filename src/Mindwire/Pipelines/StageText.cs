using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Mindwire.Stages;

namespace Mindwire.Pipelines;

/// <summary>Reads and writes one stage as text, such as <c>csp:filters=4</c>.</summary>
internal static class StageText
{
    private const string Automatic = "auto";

    public static Stage Parse(string text) => Parse(text, usersOnly: false);

    /// <param name="text">The stage and its settings.</param>
    /// <param name="usersOnly">Leaves out the stages that only a model file may name.</param>
    /// <exception cref="MindwireException">The name, a setting or a value is not allowed.</exception>
    public static Stage Parse(string text, bool usersOnly)
    {
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        Stage? defaults = StageCatalog.Find(parts[0]);
        if (defaults is null || (usersOnly && !defaults.GetType().IsPublic))
        {
            throw new MindwireException(
                $"There is no stage '{parts[0]}'. Join stages with '+', as in csp+lda, and choose from "
                    + $"{StageCatalog.List(stage => stage is not Classifier)}, "
                    + $"then one classifier: {StageCatalog.List(stage => stage is Classifier)}."
            );
        }

        if (parts.Length == 1)
            return defaults;

        Stage stage = defaults with { };
        foreach (string assignment in parts[1].Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
            PropertyInfo? setting = SettingsOf(stage)
                .FirstOrDefault(property => Kebab(property.Name).Equals(sides[0], StringComparison.OrdinalIgnoreCase));
            if (setting is null || sides.Length == 1)
            {
                throw new MindwireException(
                    $"'{assignment}' is not a setting of {parts[0]}. Its settings, with their defaults: "
                        + $"{Words.List(Assignments(defaults))}."
                );
            }

            setting.SetValue(stage, ParseValue(stage, setting, sides[1]));
        }

        return stage;
    }

    /// <summary>The stage with only those settings that differ from the defaults.</summary>
    public static string Brief(Stage stage) =>
        Join(stage, Assignments(stage).Except(Assignments(StageCatalog.Find(StageCatalog.NameOf(stage))!)));

    /// <summary>The stage with all its settings, so that it reads the same if a default changes.</summary>
    public static string Full(Stage stage) => Join(stage, Assignments(stage));

    /// <summary>
    /// Throws what <see cref="Parse(string)"/> would for a stage made in code with a setting out of bounds.
    /// </summary>
    public static void Check(Stage stage) => Parse(Full(stage));

    private static string Join(Stage stage, IEnumerable<string> assignments) =>
        $"{StageCatalog.NameOf(stage)}:{string.Join(',', assignments)}".TrimEnd(':');

    private static IEnumerable<PropertyInfo> SettingsOf(Stage stage) =>
        stage.GetType().GetProperties().Where(property => property.IsDefined(typeof(SettingAttribute)));

    private static IEnumerable<string> Assignments(Stage stage) =>
        SettingsOf(stage).Select(setting => $"{Kebab(setting.Name)}={Format(setting.GetValue(stage))}");

    private static string Format(object? value) =>
        value switch
        {
            null => Automatic,
            bool or Enum => Kebab(value.ToString()!),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };

    private static object? ParseValue(Stage stage, PropertyInfo setting, string text)
    {
        Type type = Nullable.GetUnderlyingType(setting.PropertyType) ?? setting.PropertyType;
        bool optional = type != setting.PropertyType;
        if (optional && text.Equals(Automatic, StringComparison.OrdinalIgnoreCase))
            return null;

        (object? value, string allowed) =
            type == typeof(bool) || type.IsEnum
                ? ParseChoice(type, text)
                : ParseNumber(type, setting.GetCustomAttribute<SettingAttribute>()!, text);
        if (value is not null)
            return value;

        throw new MindwireException(
            $"The setting {Kebab(setting.Name)} of {StageCatalog.NameOf(stage)} must be {allowed}"
                + $"{(optional ? $", or {Automatic}" : "")}; it was '{text}'."
        );
    }

    /// <summary>The value, or null if it is not allowed, and words for what is.</summary>
    private static (object? Value, string Allowed) ParseChoice(Type type, string text)
    {
        object[] choices = type.IsEnum ? [.. Enum.GetValues(type).Cast<object>()] : [true, false];
        object? chosen = Array.Find(choices, choice => Format(choice).Equals(text, StringComparison.OrdinalIgnoreCase));
        return (chosen, $"one of {Words.List(choices.Select(Format))}");
    }

    /// <inheritdoc cref="ParseChoice"/>
    private static (object? Value, string Allowed) ParseNumber(Type type, SettingAttribute bounds, string text)
    {
        bool isWhole = type == typeof(int);
        string allowed = $"a {(isWhole ? "whole " : "")}number from {Format(bounds.Least)} to {Format(bounds.Most)}";
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return (null, allowed);
        bool fits = number >= bounds.Least && number <= bounds.Most && (!isWhole || double.IsInteger(number));
        return (fits ? Convert.ChangeType(number, type, CultureInfo.InvariantCulture) : null, allowed);
    }

    private static string Kebab(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);
}
