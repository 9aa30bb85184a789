using System.Diagnostics;

namespace Mindwire.Tests.Support;

/// <summary>Programs that scripts/test installs. Where one is missing the test is skipped, or fails with CI=true.</summary>
internal static class Tool
{
    public static string Find(string name)
    {
        string? path = $"/usr/bin:{Environment.GetEnvironmentVariable("PATH")}"
            .Split(':')
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        return path ?? Missing(name);
    }

    /// <summary>Runs a program to its end, asserts success, and gives its output.</summary>
    public static string Run(string name, params string[] args)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(Find(name), args) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (errors.Result.Contains("ModuleNotFoundError"))
            Missing(errors.Result.Trim().Split('\n')[^1]);
        Assert.True(process.ExitCode == 0, errors.Result);
        return output;
    }

    /// <summary>Runs a script of tests/reference.</summary>
    public static string Python(string script, params string[] args) =>
        Run("python3", ["-B", Path.Combine(Repo.Root, "tests", "reference", script), .. args]);

    public static string Missing(string what)
    {
        Assert.False(Environment.GetEnvironmentVariable("CI") == "true", $"Missing: {what}");
        Assert.Skip($"Missing: {what}. scripts/test installs it.");
        return what;
    }
}
