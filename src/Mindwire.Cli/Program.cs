using System.Runtime.InteropServices;
using Mindwire.Cli;
using Mindwire.Cli.Output;

WarmUp.StartFor(args);
using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
return await CommandLine.RunAsync(args, Terminal.OfProcess(), stop.Token);

// The first Ctrl+C asks the command to finish up; a second one ends the process. A terminal that closes may send its
// signal twice, and held keys must still be let go.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested || signal.Signal == PosixSignal.SIGHUP;
    stop.Cancel();
}
