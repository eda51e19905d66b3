using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.Benders;
using Dspi.Core.Sampling;
using Dspi.Formats;
using static Dspi.Benchmarks.ResponseBenchmark;

namespace Dspi.Benchmarks;

/// <summary>Responses to flows: the native ones against Wood's program and the compact ones.</summary>
internal static class FlowBenchmark
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(10);
    private static readonly string[] Backends = [LinearProgram.Scip, LinearProgram.Highs];

    public static async Task RunAsync(string[] arguments)
    {
        var ratios = new List<(AdversaryKind Adversary, double Ratio)>();
        Bench.Header("Game", "native", "SCIP or GLOP", "HiGHS or CLP", "Ratio");
        foreach (var (name, draw) in Games().Where(game => Bench.Wants(arguments, game.Name)))
        {
            var game = draw();
            var (cells, ratio) = game.Rules.IsConcave ? await CompareProgramsAsync(game) : CompareSearches(game);
            Bench.Row([name, .. cells, ratio]);
            if (!double.IsNaN(ratio))
                ratios.Add((game.Adversary, ratio));
        }

        Bench.Header("Adversary", "Games", "Geometric mean", "Least");
        foreach (var kind in ratios.GroupBy(one => one.Adversary, one => one.Ratio))
            Bench.Row(kind.Key, kind.Count(), Bench.GeometricMean(kind), kind.Min());
    }

    private static IEnumerable<(string Name, Func<Game> Game)> Games()
    {
        foreach (string name in (string[])["chicago-max", "chicago-min-cost"])
            yield return (name, () => GameFile.Load(HardCases.Beside("cases", "flows", $"{name}.json")));
        var grids =
            from adversary in (AdversaryKind[])[AdversaryKind.MaxFlow, AdversaryKind.MinCostFlow]
            from kind in Enum.GetValues<InterdictionKind>()
            from side in (int[])[20, 40, 70]
            from budget in (int[])[5, 10, 20]
            select (adversary, kind, side, budget);
        foreach (var (adversary, kind, side, budget) in grids)
        {
            yield return ($"{adversary}, {kind}, side {side}, budget {budget}",
                () => Grid(adversary, kind, side, budget));
        }
    }

    /// <summary>
    /// Flows cross from one whole side to the other, since a single node would be its own minimum cut.
    /// </summary>
    private static Game Grid(AdversaryKind adversary, InterdictionKind kind, int side, int budget)
    {
        var drawn = new GridRecipe(side, 1, budget) { Adversary = adversary, Interdiction = kind }.Generate(1);
        var (network, costs) = (drawn.Network, drawn.Agents[0].Costs);
        string[] Side(Func<Position, double> axis, bool far)
        {
            var places = network.Positions.Select(at => axis(at.GetValueOrDefault())).ToList();
            return [.. network.NodeNames.Where((_, node) => places[node] == (far ? places.Max() : places.Min()))];
        }

        Agent Across(string name, Func<Position, double> axis)
        {
            var (sources, targets) = (Side(axis, false), Side(axis, true));
            var supplies = sources.Select(node => (node, 1.5)).Concat(targets.Select(node => (node, -1.0)));
            return adversary == AdversaryKind.MaxFlow
                ? Agent.AgainstMaxFlow(network, name, [new(sources, targets)], budget, costs)
                : Agent.AgainstMinCostFlow(network, name, [new(supplies.ToDictionary())], budget, costs);
        }

        return new Game(network, [Across("east", at => at.X), Across("north", at => at.Y)], kind);
    }

    private static async Task<(object[] Cells, double Ratio)> CompareProgramsAsync(Game game)
    {
        List<Recording> calls = [await Recording.OfAsync(game, game.Network.ArcCount > 10_000 ? 1 : 3)];
        var native = Time(calls, (BendersView view) => view.Solvers.CreateResponder(view));
        var glop = Time(calls, (BendersView view) => new CompactResponder(view, LinearProgram.Glop));
        var clp = Time(calls, (BendersView view) => new CompactResponder(view, LinearProgram.Clp));
        return ([$"{native.Value:g3} s", $"{glop.Value:g3} s", $"{clp.Value:g3} s"],
            Math.Min(glop.Value, clp.Value) / native.Value);
    }

    /// <summary>
    /// A program that is cut short counts with its limit. Where the native search is too, there is no ratio.
    /// </summary>
    private static (object[] Cells, double Ratio) CompareSearches(Game game)
    {
        var agent = game.Agents[0];
        var native = TimedResponse.Native(game, agent, Limit);
        for (int again = 0; again < 5 && native.Seconds < 0.5; again++)
        {
            native = TimedResponse.Native(game, agent, Limit) is var next && next.Seconds < native.Seconds
                ? next
                : native;
        }

        var mips = Array.ConvertAll(Backends, backend => TimedResponse.Mip(game, agent, backend, Limit));
        if (mips.Any(mip => mip.Value * (1 - native.Gap) > native.Value * (1 + Scale.Resolution)))
            throw new InvalidOperationException("a program has passed the native bound");
        double best = mips.Min(mip => mip.Gap > 0 ? Limit.TotalSeconds : mip.Seconds);
        return ([native, .. mips], native.Gap > 0 && best == Limit.TotalSeconds ? double.NaN : best / native.Seconds);
    }
}
