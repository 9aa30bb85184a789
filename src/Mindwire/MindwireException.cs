namespace Mindwire;

/// <summary>
/// Input that Mindwire cannot use: a damaged file, an unknown channel, too few trials. The message gives the cause
/// and the remedy, and is fit to show to a user as it is.
/// </summary>
public class MindwireException : Exception
{
    /// <summary>Creates the error from a message that names the cause and the remedy.</summary>
    public MindwireException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
