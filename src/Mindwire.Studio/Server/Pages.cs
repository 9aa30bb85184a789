using Microsoft.AspNetCore.Http;

namespace Mindwire.Studio.Server;

/// <summary>Serves the page's files, which are embedded in this assembly. No path reaches the disk.</summary>
internal static class Pages
{
    private static readonly Dictionary<string, string> Resources = typeof(Pages)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith("web/", StringComparison.Ordinal))
        .ToDictionary(name => name[3..].Replace('\\', '/'));

    public static async Task SendAsync(HttpContext context)
    {
        if (
            !Resources.TryGetValue(
                context.Request.Path == "/" ? "/index.html" : context.Request.Path.Value!,
                out string? name
            )
        )
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        context.Response.ContentType =
            Path.GetExtension(name) switch
            {
                ".js" => "text/javascript",
                ".css" => "text/css",
                ".svg" => "image/svg+xml",
                _ => "text/html",
            } + "; charset=utf-8";
        using Stream file = typeof(Pages).Assembly.GetManifestResourceStream(name)!;
        await file.CopyToAsync(context.Response.Body, context.RequestAborted).ConfigureAwait(false);
    }
}
