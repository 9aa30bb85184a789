namespace Mindwire.Cli.Output;

/// <summary>The program that read the output has ended, as <c>head</c> does. That is no failure.</summary>
internal sealed class OutputClosedException(IOException cause) : Exception(cause.Message, cause);
