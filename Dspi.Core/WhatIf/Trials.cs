using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.WhatIf;

/// <summary>
/// Plays many changed games under one time limit, several at once. Each is a job of its own with the same seed, so
/// neither the place nor the order in which they run changes a result.
/// </summary>
/// <param name="runner">Where they run.</param>
/// <param name="width">How many at once. With 1 they begin on the caller's thread.</param>
/// <param name="control">What stops them, and is told of each that ends.</param>
internal sealed class Trials(IJobRunner runner, int width, RunControl control)
{
    private int played;

    /// <summary>The limit that has cut some game short, if any has.</summary>
    public LimitKind? Limit { get; private set; }

    /// <summary>The options of one game, without the time limit that holds for all.</summary>
    public static EfficiencyOptions ForEach(EfficiencyOptions options) =>
        options with { Solve = options.Solve with { TimeLimit = null } };

    /// <summary>Refuses what neither a sweep nor an intervention offers.</summary>
    public static void Check(Game game, EfficiencyOptions options, string command)
    {
        game.RequireOpenAgents(command);
        game.RequireKnownTypes(null, $"{command} is offered only where all agents know each other");
        if (options.Exact)
            throw new InputException("--exact", $"{command} samples its equilibria; leave it out");
        options.Check(game);
    }

    /// <summary>Null if the limit came before it had anything.</summary>
    public async Task<T?> RunAsync<T>(Game game, Job<T> job)
        where T : class
    {
        try
        {
            control.Token.ThrowIfCancellationRequested();
            return await runner.RunAsync(game, job, null, control.Token);
        }
        catch (Exception failure) when (control.IsStop(failure))
        {
            return null;
        }
        finally
        {
            if (control.Token.IsCancellationRequested)
                Limit = control.Limit;
            control.Report(new RunProgress($"{Interlocked.Increment(ref played)} computations done", 0, null));
        }
    }

    /// <summary>A game that the limit has kept from starting has a sample with nothing in it.</summary>
    public async Task<Sample> SampleAsync(Game game, EfficiencyOptions options) =>
        await RunAsync(game, new SampleJob(options)) is var sample && sample is { Status: not EfficiencyStatus.Limit }
            ? sample
            : new(EfficiencyStatus.Limit, control.Limit.Describe(), sample?.Worst, sample?.Best, sample?.Certified ?? 0,
                sample?.Bought ?? []);

    /// <summary>How a plan ended, which is null if the limit came before it.</summary>
    public (EfficiencyStatus Status, string? Reason) Judge(Result? plan) => plan?.Status switch
    {
        Status.Optimal => (EfficiencyStatus.Measured, null),
        Status.Failed => (EfficiencyStatus.Failed, $"{plan.Method}: {plan.Reason}"),
        _ => (EfficiencyStatus.Limit, Limit?.Describe()),
    };

    /// <summary>The outcomes of some work, in its order.</summary>
    public async Task<T[]> AllAsync<TItem, T>(IEnumerable<TItem> items, Func<TItem, Task<T>> play)
    {
        var (all, next) = (items.ToArray(), -1);
        var outcomes = new T[all.Length];
        await (width == 1 ? WorkAsync() : Task.WhenAll(Enumerable.Range(0, Math.Min(width, all.Length)).Select(_ =>
            Task.Factory.StartNew(
                WorkAsync, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap())));
        return outcomes;

        async Task WorkAsync()
        {
            while (Interlocked.Increment(ref next) is var item && item < all.Length)
                outcomes[item] = await play(all[item]);
        }
    }
}
