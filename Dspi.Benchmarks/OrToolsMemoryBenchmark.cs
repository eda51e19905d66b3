using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>Solves and plans thousands of small games on OR-Tools while another thread forces collections.</summary>
internal static class OrToolsMemoryBenchmark
{
    private const int Batches = 5;
    private const int GamesPerBatch = 300;

    public static async Task RunAsync(string[] arguments)
    {
        using var finished = new CancellationTokenSource();
        var collector = Task.Run(async () =>
        {
            for (; !finished.IsCancellationRequested; await Task.Delay(TimeSpan.FromMilliseconds(20)))
                GC.Collect();
        });
        Bench.Header("Games", "Calls to agents", "Working set, MB");
        long calls = 0;
        for (int played = 1; played <= Batches * GamesPerBatch; played++)
        {
            var kind = played % 2 == 0 ? InterdictionKind.Discrete : InterdictionKind.Continuous;
            var game = new GridRecipe(3, 2, 6) { Interdiction = kind }.Generate(played);
            calls += GameSolver.Solve(game, new SolveOptions { Engine = Engine.OrTools, MaxRounds = 5 }).Messages / 2;
            GameSolver.Plan(game, new PlanOptions { Engine = Engine.OrTools });
            if (played % GamesPerBatch == 0)
                Bench.Row(played, calls, Environment.WorkingSet / 1e6);
        }

        await finished.CancelAsync();
        await collector;
    }
}
