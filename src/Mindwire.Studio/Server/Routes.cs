using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Mindwire.Devices;
using Mindwire.Studio.Live;
using Mindwire.Studio.Storage;
using Mindwire.Studio.Training;

namespace Mindwire.Studio.Server;

/// <summary>
/// The API; web/src/messages.ts describes it. What the studio cannot do is answered with 200 and <c>{ error }</c>,
/// since browsers log any other status as a fault.
/// </summary>
internal sealed class Routes(Station station, Acquisition acquisition, TrainingJobs training, SourceOptions options)
{
    public void AddTo(IEndpointRouteBuilder app, CancellationToken stopping)
    {
        Post<Connect>("connect", body => acquisition.SwitchAsync(body.Source, body.Profile));
        Post<Empty>("disconnect", _ => acquisition.SwitchAsync(null));
        Do<NewParticipant>("participants/add", body => station.AddParticipant(body.Id, body.Consent, body.Answers));
        Do<Named>("participants/choose", body => station.Choose(body.Id));
        Post<Named>("participants/withdraw", body => WithdrawAsync(body.Id));
        Do<NewRun>("runs/start", body => station.StartRun(body.Protocol, body.Name, body.Description));
        Do<Empty>("runs/finish", _ => station.FinishRun());
        Do<OneRun>("runs/delete", body => station.DeleteRun(body.File));
        Post<Train>("train", body => training.TrainAsync(body.Kind, body.Prior));
        Post<TrainEmotiv>("train/emotiv", body =>
            training.TrainEmotivAsync(body.Profile, body.Action, body.IsExpression)
        );
        Post<Empty>("train/cancel", _ => training.CancelAsync());
        Do<Use>("use", body => station.Use(body.Kind));
        Do<Map>("mappings", body => station.Map(body.Mappings));
        Do<Desktop>("desktop", body => station.SetDesktop(body.On));
        app.MapGet("/api/devices", SendDevicesAsync);
        app.MapGet("/api/report/{kind}", SendReportAsync);
        app.MapGet("/api/socket", context => PageSocket.ServeAsync(context, station, stopping));
        app.MapGet("/{**path}", Pages.SendAsync);

        void Post<T>(string name, Func<T, Task> handle) =>
            app.MapPost($"/api/{name}", context => HandleAsync(context, handle));

        void Do<T>(string name, Action<T> handle)
        {
            Post<T>(name, body =>
            {
                handle(body);
                return Task.CompletedTask;
            });
        }
    }

    private static Task HandleAsync<T>(HttpContext context, Func<T, Task> handle) => AnswerAsync(context, async () =>
        {
            T? body = await JsonSerializer
                .DeserializeAsync<T>(context.Request.Body, StudioJson.Options)
                .ConfigureAwait(false);
            await handle(body ?? throw new JsonException()).ConfigureAwait(false);
            return new Empty();
        });

    private static async Task AnswerAsync<T>(HttpContext context, Func<Task<T>> answer)
    {
        object? result;
        try
        {
            result = await answer().ConfigureAwait(false);
        }
        catch (JsonException)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
            result = new { error = "The request is not the JSON that this route takes." };
        }
        catch (Exception error) when (error is MindwireException or IOException or UnauthorizedAccessException)
        {
            if (error is BadHttpRequestException)
                context.Response.StatusCode = StatusCodes.Status400BadRequest;
            result = new { error = Remedies.ForPage(error.Message) };
        }

        await context.Response.WriteAsJsonAsync(result, StudioJson.Options).ConfigureAwait(false);
    }

    private Task SendDevicesAsync(HttpContext context) => AnswerAsync(context, async () =>
        {
            DeviceList found = await DeviceList.FindAsync(options.Cortex, context.RequestAborted).ConfigureAwait(false);
            return new { found.Devices, Notes = found.Notes.Select(Remedies.ForPage) };
        });

    private async Task WithdrawAsync(string id)
    {
        // A training of theirs that ended later would write the model again.
        if (station.IsTakingPart(id))
            await training.CancelAsync().ConfigureAwait(false);
        station.Withdraw(id);
    }

    /// <summary>The report brings its own style, and may do nothing else.</summary>
    private Task SendReportAsync(HttpContext context)
    {
        if (
            !Enum.TryParse(context.GetRouteValue("kind") as string, ignoreCase: true, out Kind kind)
            || station.ReportOf(kind) is not { } path
        )
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return context.Response.WriteAsync("There is no such report. Choose the participant, and train first.");
        }

        context.Response.Headers.ContentSecurityPolicy =
            "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";
        context.Response.ContentType = "text/html; charset=utf-8";
        return context.Response.SendFileAsync(path);
    }

    private sealed record Empty;

    private sealed record Connect(string Source, string? Profile = null);

    private sealed record NewParticipant(string Id, bool Consent, Dictionary<string, string> Answers);

    private sealed record Named(string Id);

    private sealed record NewRun(string Protocol, string Name = "", string Description = "");

    private sealed record OneRun(string File);

    private sealed record Train(Kind Kind, string? Prior = null);

    private sealed record TrainEmotiv(string Profile, string Action, bool IsExpression = false);

    private sealed record Use(Kind? Kind);

    private sealed record Map(Mapping[] Mappings);

    private sealed record Desktop(bool On);
}
