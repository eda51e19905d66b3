using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath.Continuous;
using Dspi.Core.Responses.ShortestPath.Discrete;
using Dspi.Core.Responses.ShortestPath.Interior;
using Dspi.Core.Responses.ShortestPath.Multicommodity;
using Dspi.Core.Responses.ShortestPath.Search;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.ShortestPath;

/// <summary>The solvers for adversaries who take shortest paths.</summary>
internal sealed class PathSolvers(GameRules rules) : AdversarySolvers
{
    /// <summary>Up to this many arcs the network simplex answers within a millisecond or so.</summary>
    private const int BriefArcs = 5_000;

    /// <summary>The work after which the planner's simplex makes way for the interior-point method.</summary>
    private const double FirstWork = 5e8;

    public override Reduction Reduce(Game game)
    {
        if (game.Agents.All(agent => PlainNetwork.IsNeedless(game.Network, rules, agent)))
            return new Reduction(game, witness => witness);
        var plain = new PlainNetwork(game.Network, rules, game.Agents);
        return new Reduction(
            game.RestatedOn(plain.Network, plain.Agents),
            witness => new MulticommodityFlow([.. ((MulticommodityFlow)witness).Flows.Select(plain.Restate)]));
    }

    public override AgentView CreateView(Network network, Agent agent, int player)
    {
        if (PlainNetwork.IsNeedless(network, rules, agent))
            return new PathView(network, rules.Interdiction, agent);
        var plain = new PlainNetwork(network, rules, [agent]);
        return new PathView(plain.Network, rules.Interdiction, plain.Agents[0]) { Origin = (plain, agent) };
    }

    public override bool IsBrief(Network network, Engine engine) =>
        !rules.IsDiscrete && network.ArcCount <= (engine == Engine.Native ? BriefArcs : LinearResponder.SmallNetwork);

    public override void Maximize(
        InterdictionProblem problem, Engine engine, Accuracy accuracy, CancellationToken cancellation)
    {
        if (engine == Engine.OrTools && accuracy.Effort == 0)
        {
            new InterdictionMip(problem).Solve(accuracy.Tolerance, cancellation);
            return;
        }

        var finder = new CorridorFinder(problem.Commodities[0].View.Network);
        new InterdictionSearch(problem, finder, SearchOptions.Default, proves: false).Run(accuracy, cancellation);
    }

    public override IReadOnlyList<Func<PlanCandidate?>> ContinuousPlanners(
        Game game, ImmutableArray<BudgetConstraint> buyers, Engine engine, CancellationToken cancellation)
    {
        Func<PlanCandidate?>[] compact = [() => Compact(LinearProgram.Glop), () => Compact(LinearProgram.Clp)];
        if (engine != Engine.Native || !PathPlanner.Suits(game, buyers.Length))
            return compact;
        return InteriorPlanner.Suits(game)
            ? [() => Simplex(FirstWork), Interior, () => Simplex(), .. compact]
            : [() => Simplex(), .. compact];

        PlanCandidate? Interior() => new InteriorPlanner(game, buyers, cancellation).Solve();

        PlanCandidate Simplex(double mostWork = double.PositiveInfinity) =>
            PathPlanner.Solve(game, buyers, mostWork, cancellation);

        PlanCandidate? Compact(string backend)
        {
            using var planner = new CompactPlanner(game, buyers, backend, "", cancellation);
            return planner.Solve(cancellation);
        }
    }
}
