using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Mindwire.Studio.Live;
using Mindwire.Studio.Server;
using Mindwire.Studio.Storage;
using Mindwire.Studio.Training;

namespace Mindwire.Studio;

/// <summary>
/// The studio: a browser application on this computer's loopback address, which loads nothing from the internet.
/// </summary>
public sealed class StudioServer : IAsyncDisposable
{
    private const int MostRequestBytes = 1 << 16;
    private const double MostSpeed = 100;

    private readonly DataFolder _data;
    private readonly Acquisition _acquisition;
    private readonly TrainingJobs _training;
    private readonly Guard _guard = new();
    private readonly WebApplication _app;
    private int _disposed;

    private StudioServer(StudioOptions options, DataFolder data)
    {
        _data = data;
        var station = new Station(_data);
        _acquisition = new Acquisition(station, options.Sources);
        _training = new TrainingJobs(station, _acquisition, options.Sources);

        // The empty builder reads no settings, so nothing in the environment can make it listen elsewhere.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, options.Port);
                kestrel.Limits.MaxRequestBodySize = MostRequestBytes;
                kestrel.AddServerHeader = false;
            });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        _app = builder.Build();
        _app.Use(_guard.CheckAsync);
        _app.UseWebSockets();
        new Routes(station, _acquisition, _training, options.Sources).AddTo(_app, _app.Lifetime.ApplicationStopping);
    }

    /// <summary>What to open in a browser. It holds the token of this start, so keep it to yourself.</summary>
    public Uri Address => new($"{_app.Urls.First()}/#token={_guard.Token}");

    /// <summary>Starts serving.</summary>
    /// <exception cref="MindwireException">The port is taken, or the data folder cannot be used.</exception>
    public static async Task<StudioServer> StartAsync(
        StudioOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        if (options.Port is < 0 or > IPEndPoint.MaxPort || options.Sources.Speed > MostSpeed)
        {
            throw new MindwireException(
                $"The studio needs a port from 0 to {IPEndPoint.MaxPort}, "
                    + $"and a speed of at most {Words.Number(MostSpeed)}."
            );
        }

        StudioServer server = Create(options);
        try
        {
            await server._app.StartAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            await server.DisposeAsync().ConfigureAwait(false);
            if (error is not (IOException or SocketException))
                throw;
            throw new MindwireException(
                $"The studio cannot listen on port {options.Port}: it is taken or forbidden. "
                    + "Choose another with --port, or leave that out.",
                error
            );
        }

        // The page shows how that goes.
        _ = server._acquisition.SwitchAsync(options.Source);
        return server;
    }

    /// <summary>Saves a run in progress, lets go of the desktop and stops.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
            return;

        // The source goes first, or the end of Emotiv's training would connect it again.
        await _acquisition.CloseAsync().ConfigureAwait(false);
        await _training.CancelAsync().ConfigureAwait(false);
        await _app.StopAsync().ConfigureAwait(false);
        await _app.DisposeAsync().ConfigureAwait(false);
        _data.Dispose();
    }

    private static StudioServer Create(StudioOptions options)
    {
        var data = new DataFolder(options.DataFolder);
        try
        {
            return new StudioServer(options, data);
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    /// <summary>Leaves Ctrl+C to the program that started the studio.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
