namespace Mindwire.Cli;

/// <summary>Arguments that make no sense whatever the files hold. The command exits with 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
