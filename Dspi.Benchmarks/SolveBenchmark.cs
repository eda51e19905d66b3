using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>Whole certified solves: against OR-Tools, and as the game grows.</summary>
internal static class SolveBenchmark
{
    /// <summary>
    /// A long run on OR-Tools is stopped once it has taken this many times as long as the native one.
    /// </summary>
    private const double LargestRatio = 250;

    public static Task RunAsync(string[] arguments)
    {
        Bench.Header("Game", "native, ms", "ortools, ms", "Ratio");
        foreach (string name in Bench.RoadGames[^3..].Where(name => Bench.Wants(arguments, name)))
        {
            var game = Bench.Load(name);
            double native = Bench.Fastest(() => Bench.Certify(game, new SolveOptions()), 3);
            double allowed = Math.Max(Bench.Patience.TotalSeconds, LargestRatio * native);
            var options = new SolveOptions { Engine = Engine.OrTools, TimeLimit = TimeSpan.FromSeconds(allowed) };
            var linear = Bench.Timed(() => GameSolver.Solve(game, options)) switch
            {
                (_, var seconds) when seconds >= allowed => new Figure(allowed, IsLowerBound: true),
                ({ Status: Status.Equilibrium }, var seconds) => new Figure(seconds),
                _ => throw new InvalidOperationException($"{name} was not certified"),
            };
            Bench.Row(name, 1e3 * native, linear.Times(1e3), linear.Times(1 / native));
        }

        return Task.CompletedTask;
    }

    /// <summary>
    /// Three plain rounds with set-up and certificate. Memory is all that they allocate, an upper bound on the peak.
    /// </summary>
    public static Task RunScalingAsync(string[] arguments)
    {
        var (roads, grid) = (Bench.Load("chicago-regional-20"), new GridRecipe(70, 10, 50).Generate(1));
        (string Name, Game Small, Game Large)[] pairs =
        [
            ("10 to 100 agents, chicago-regional, same total budget", Crowd(roads, 1, 1), Crowd(roads, 10, 0.1)),
            ("10 to 100 agents, grid of side 70, same total budget", Crowd(grid, 1, 1), Crowd(grid, 10, 0.1)),
            ("10 to 100 agents, chicago-regional, same budget each", Crowd(roads, 1, 1), Crowd(roads, 10, 1)),
            ("10 to 100 agents, grid of side 70, same budget each", Crowd(grid, 1, 1), Crowd(grid, 10, 1)),
            ("10 times the arcs around the same routes", GridAround(70), GridAround(221)),
        ];
        Bench.Header("Growth", "Small, ms a round", "Large, ms a round", "Time", "Small, MB", "Large, MB", "Memory");
        foreach (var (name, small, large) in pairs.Where(pair => Bench.Wants(arguments, pair.Name)))
        {
            var (before, after) = (Measure(small), Measure(large));
            Bench.Row(name, before.Time, after.Time, after.Time / before.Time, before.Memory, after.Memory,
                after.Memory / before.Memory);
        }

        return Task.CompletedTask;
    }

    private static (double Time, double Memory) Measure(Game game)
    {
        var options = new SolveOptions { Method = Method.GaussSeidel, MaxRounds = 3 };
        long allocated = GC.GetTotalAllocatedBytes(precise: true);
        int rounds = GameSolver.Solve(game, options).Rounds;
        allocated = GC.GetTotalAllocatedBytes(precise: true) - allocated;
        return (1e3 * Bench.Fastest(() => GameSolver.Solve(game, options), 3) / rounds, allocated / 1e6);
    }

    /// <summary>
    /// Several agents on each of the game's first ten routes, each with a share of that route's budget.
    /// </summary>
    private static Game Crowd(Game game, int agentsOnEach, double share) => new(
        game.Network,
        from copy in Enumerable.Range(0, agentsOnEach)
        from like in game.Agents.Take(10)
        select new Agent($"{like.Name}-{copy}", like.Source, like.Target, share * like.Budget, like.Costs));

    /// <summary>The same ten agents and the same streets in the middle, whatever the side.</summary>
    private static Game GridAround(int side)
    {
        var (builder, costs) = (new NetworkBuilder(), new List<double>());
        (int X, int Y)[] steps = [(1, 0), (0, 1), (-1, 0), (0, -1)];
        var range = Enumerable.Range(-side / 2, side).ToHashSet();
        foreach (var (x, y, step) in from x in range from y in range from step in steps select (x, y, step))
        {
            if (!range.Contains(x + step.X) || !range.Contains(y + step.Y))
                continue;
            var random = new SeededRandom(SeededRandom.Derive(1, x, y, step.X, step.Y));
            builder.AddArc($"{x},{y}", $"{x + step.X},{y + step.Y}", random.Uniform(1, 5));
            costs.Add(random.Uniform(1, 5));
        }

        var (network, shared) = (builder.Build(), costs.ToImmutableArray());
        return new Game(network, Enumerable.Range(0, 10).Select(seat =>
            new Agent(network, $"agent-{seat}", $"-20,{(4 * seat) - 18}", $"20,{18 - (4 * seat)}", 50, shared)));
    }
}
