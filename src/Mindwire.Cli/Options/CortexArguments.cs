using System.CommandLine;
using Mindwire.Devices.Cortex;

namespace Mindwire.Cli.Options;

/// <summary>
/// The options that reach Emotiv's Cortex. None takes the secret, since other users can see a command line.
/// </summary>
internal sealed class CortexArguments(Command command)
{
    private readonly Option<Uri?> _address = command.Value<Uri?>(
        "--cortex-url",
        "URL",
        "Where Emotiv's Cortex listens. Default: MINDWIRE_CORTEX_URL, or wss://localhost:6868.",
        "an address of the form wss://HOST:PORT",
        text => Uri.TryCreate(text, UriKind.Absolute, out Uri? address) && address.Scheme == "wss" ? address : null
    );

    private readonly Option<string?> _root = command.Text(
        "--cortex-ca",
        "FILE",
        "The root certificate to verify Cortex with. Default: MINDWIRE_CORTEX_CA, or the system's roots."
    );

    private readonly Option<string?> _credentials = command.Text(
        "--cortex-credentials",
        "FILE",
        "A private file that sets MINDWIRE_CORTEX_CLIENT_ID and MINDWIRE_CORTEX_CLIENT_SECRET. "
            + "Default: the environment."
    );

    private readonly Option<string?> _profile = command.Text(
        "--profile",
        "NAME",
        "The Emotiv training profile, which mental commands need."
    );

    public CortexOptions Options(ParseResult args) =>
        new()
        {
            Address = args.GetValue(_address),
            RootCertificate = args.GetValue(_root),
            CredentialsFile = args.GetValue(_credentials),
            Profile = args.GetValue(_profile),
        };
}
