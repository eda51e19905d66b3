using System.Runtime.InteropServices;

namespace Dspi.Client;

/// <summary>Turns the first Ctrl-C into a request to stop. A second one ends the process as usual.</summary>
internal static class Interruptions
{
    public static IDisposable Watch(CancellationTokenSource interruption) =>
        PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            interruption.Cancel();
        });
}
