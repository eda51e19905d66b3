using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace Dspi.Core;

/// <summary>
/// The life of one OR-Tools solver: it loads or says why not, stops when told, and is freed. It knows no model and no
/// tolerance, so the checker can share it.
/// <para>
/// An interruption does not reach every back end, nor a running LP inside SCIP. So a large solve gets the time that is
/// left, and a thread of its own. If it is cancelled and does not end at once, it is abandoned to end by itself.
/// An LP that was quick the last time stays on its caller's thread.
/// </para>
/// </summary>
internal sealed class OrToolsSolver : IDisposable
{
    /// <summary>Up to this many rows an LP takes milliseconds, and a change of thread would show.</summary>
    private const int SmallProgram = 1000;

    private const int StackBytes = 16 << 20;

    /// <summary>A solver forgets an interruption that comes before it has started, so it is told again.</summary>
    private static readonly TimeSpan InterruptionPeriod = TimeSpan.FromMilliseconds(50);

    /// <summary>How long a cancelled solve has to hand over what it has found.</summary>
    private static readonly TimeSpan LastCall = TimeSpan.FromMilliseconds(400);

    /// <summary>How long after its token the solver's own limit ends, so that the token explains the stop.</summary>
    private static readonly TimeSpan Lag = TimeSpan.FromMilliseconds(100);

    /// <summary>After such an LP solve the next is warm, and the cold caches of a new thread would slow it.</summary>
    private static readonly TimeSpan QuickSolve = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private bool wasQuick;
    private bool isSolving;
    private bool isDisposed;

    /// <param name="backend">OR-Tools' name for the solver. GLOP stands in for a CLP that would take Ctrl-C.</param>
    public OrToolsSolver(string backend)
    {
        try
        {
            Parameters = new MPSolverParameters();
            Native = Solver.CreateSolver(backend == "CLP" && !ClpSignalHandler.TryRemove() ? "GLOP" : backend)
                ?? throw new SurroundingsException($"this build of OR-Tools has no {backend} solver");
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            throw new SurroundingsException(
                "the native OR-Tools library could not be loaded; it needs 64-bit Windows with the Visual C++ runtime, "
                + "macOS, or Linux with glibc, and a complete installation of Dspi",
                failure);
        }
    }

    /// <summary>Its variables and rows point into it without keeping it alive.</summary>
    public Solver Native { get; }

    public MPSolverParameters Parameters { get; }

    /// <summary>Whether a solve may still be running, so that nothing may touch the solver again.</summary>
    public bool IsAbandoned { get; private set; }

    /// <param name="rows">The size of the program.</param>
    /// <param name="isMip">Whether it may take long however small it is.</param>
    /// <param name="cancellation">Stops the solve, which then has any status.</param>
    public Solver.ResultStatus Solve(int rows, bool isMip, CancellationToken cancellation)
    {
        if (!cancellation.CanBeCanceled || (rows <= SmallProgram && !isMip))
            return Native.Solve(Parameters);
        Native.SetTimeLimit((long)(Deadline.TimeLeft(cancellation) + Lag ?? TimeSpan.Zero).TotalMilliseconds);
        using var timer = new Timer(_ => Interrupt());
        using var registration = cancellation.Register(() => timer.Change(InterruptionPeriod, InterruptionPeriod));
        isSolving = true;
        long start = Stopwatch.GetTimestamp();
        var status = rows <= SmallProgram || wasQuick ? SolveHere() : SolveOnOwnThread(cancellation);
        wasQuick = !isMip && Stopwatch.GetElapsedTime(start) < QuickSolve;
        if (Deadline.TimeLeft(cancellation) == TimeSpan.Zero)
            cancellation.WaitHandle.WaitOne();
        return status;
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            if (isSolving)
                return;
            Parameters.Dispose();
            Native.Dispose();
        }
    }

    private Solver.ResultStatus SolveHere()
    {
        try
        {
            return Native.Solve(Parameters);
        }
        finally
        {
            lock (gate)
            {
                isSolving = false;
                if (isDisposed)
                    Dispose();
            }
        }
    }

    private Solver.ResultStatus SolveOnOwnThread(CancellationToken cancellation)
    {
        var solve = new Task<Solver.ResultStatus>(SolveHere);
        new Thread(() => solve.RunSynchronously(TaskScheduler.Default), StackBytes) { IsBackground = true }.Start();
        WaitHandle.WaitAny([((IAsyncResult)solve).AsyncWaitHandle, cancellation.WaitHandle]);
        IsAbandoned = Task.WaitAny([solve], LastCall) < 0;
        return IsAbandoned ? Solver.ResultStatus.NOT_SOLVED : solve.GetAwaiter().GetResult();
    }

    private void Interrupt()
    {
        lock (gate)
        {
            if (isSolving)
                Native.InterruptSolve();
        }
    }
}
