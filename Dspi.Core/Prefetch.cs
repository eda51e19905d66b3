namespace Dspi.Core;

/// <summary>
/// Computes values before they are asked for, on one spare thread. It takes the latest first, since whoever needs them
/// starts with the earliest, and computes those itself.
/// </summary>
internal static class Prefetch
{
    private static readonly Stack<Action> Waiting = [];
    private static bool isRunning;

    public static Lazy<T> Of<T>(Func<T> compute)
    {
        var value = new Lazy<T>(compute);

        // A value that nobody holds any longer will not be asked for.
        var held = new WeakReference<Lazy<T>>(value);
        lock (Waiting)
        {
            Waiting.Push(() => _ = held.TryGetTarget(out var lazy) ? lazy.Value : default);
            if (!isRunning)
                new Thread(Work) { IsBackground = true, Name = "Dspi prefetch" }.UnsafeStart();
            isRunning = true;
        }

        return value;
    }

    private static void Work()
    {
        while (Next() is { } compute)
        {
            try
            {
                compute();
            }
            catch (OutOfMemoryException)
            {
                // The value keeps the exception for whoever asks.
            }
        }
    }

    private static Action? Next()
    {
        lock (Waiting)
            return (isRunning = Waiting.TryPop(out var compute)) ? compute : null;
    }
}
