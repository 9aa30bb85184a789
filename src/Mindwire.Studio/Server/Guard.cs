using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Mindwire.Studio.Server;

/// <summary>
/// Keeps other sites and other users of this computer out. The host must be the loopback address, which stops DNS
/// rebinding; the origin must be the studio's own; and the API needs the token that was made at this start.
/// </summary>
internal sealed class Guard
{
    public string Token { get; } = RandomNumberGenerator.GetHexString(48, lowercase: true);

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";

        if (
            request.Host.Host is not ("127.0.0.1" or "localhost")
            || (request.Host.Port ?? 80) != context.Connection.LocalPort
        )
        {
            return Refuse(
                context,
                StatusCodes.Status403Forbidden,
                "The studio answers only under the address that it printed."
            );
        }

        if (request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}")
            return Refuse(context, StatusCodes.Status403Forbidden, "The studio answers only its own page.");
        return !request.Path.StartsWithSegments("/api") || HasToken(request)
            ? next(context)
            : Refuse(
                context,
                StatusCodes.Status401Unauthorized,
                "The token is missing or from an earlier start. Open the whole address that mindwire studio printed."
            );
    }

    private static Task Refuse(HttpContext context, int status, string error)
    {
        context.Response.StatusCode = status;
        return context.Response.WriteAsJsonAsync(new { error });
    }

    /// <summary>A socket and a link cannot set a header, so they carry it in their address.</summary>
    private bool HasToken(HttpRequest request)
    {
        string given = request.Headers.Authorization.ToString().Split(' ') is ["Bearer", string bearer]
            ? bearer
            : request.Query["token"].ToString();
        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(Token));
    }
}
