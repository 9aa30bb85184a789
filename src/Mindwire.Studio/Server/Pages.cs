using Microsoft.AspNetCore.Http;

namespace Mindwire.Studio.Server;

/// <summary>Serves the page's files, which are embedded in this assembly. No path reaches the disk.</summary>
internal static class Pages
{
    private static readonly Dictionary<string, string> Resources = typeof(Pages)
        .Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith("web/", StringComparison.Ordinal))
        .ToDictionary(name => name["web".Length..].Replace('\\', '/'));

    public static async Task SendAsync(HttpContext context)
    {
        string path = context.Request.Path == "/" ? "/index.html" : context.Request.Path.Value!;
        if (!Resources.TryGetValue(path, out string? name))
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        context.Response.ContentType = $"{TypeOf(name)}; charset=utf-8";
        using Stream file = typeof(Pages).Assembly.GetManifestResourceStream(name)!;
        await file.CopyToAsync(context.Response.Body, context.RequestAborted).ConfigureAwait(false);
    }

    private static string TypeOf(string name) =>
        Path.GetExtension(name) switch
        {
            ".js" => "text/javascript",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "text/html",
        };
}
