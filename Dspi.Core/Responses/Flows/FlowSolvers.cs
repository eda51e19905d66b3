using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Certificates.Flows;
using Dspi.Core.Games;
using Dspi.Core.Responses.Benders;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.Flows;

/// <summary>The solvers for adversaries who move goods, as much as they can or at the least cost.</summary>
internal sealed class FlowSolvers(GameRules rules) : BendersSolvers(rules)
{
    /// <summary>With so many flows times arcs, the compact program plans faster than cuts of whole flows.</summary>
    private const int LeastProgram = 300, LargestProgram = 5000;

    public override Subproblems Decompose(IReadOnlyList<Commodity> views, Func<int, bool> isOpen) =>
        new FlowSubproblems(Rules, views, isOpen);

    public override CutCheck CheckOn(Network network) => new FlowCheck(network, Rules);

    public override void Maximize(
        InterdictionProblem problem, Engine engine, Accuracy accuracy, CancellationToken cancellation) =>
        base.Maximize(
            problem, EngineFor(problem.Commodities.Count, problem.Commodities[0].View.Network, engine), accuracy,
            cancellation);

    public override IReadOnlyList<Func<PlanCandidate?>> ContinuousPlanners(
        Game game, ImmutableArray<BudgetConstraint> buyers, Engine engine, CancellationToken cancellation) =>
        base.ContinuousPlanners(game, buyers, EngineFor(game.Agents.Length, game.Network, engine), cancellation);

    public override IBoundedSearch CreateSearch(
        InterdictionProblem problem, Subproblems subproblems, BranchProof? proof, CancellationToken cancellation)
    {
        var flows = (FlowSubproblems)subproblems;
        if (!flows.IsMaxFlow && problem.Buyers.Count == 1 && BudgetedFlow.Suits(flows))
            return new BranchAndCut(problem, new BudgetedRelaxation(problem, flows), proof);
        if (flows is { IsMaxFlow: true, Flows.Length: 1, Graph.Network.Sites.Kind: not SiteKind.Junctions }
            && problem.Buyers.Count == 1)
        {
            return new CutSearch(problem, flows, new LagrangianCuts(problem, flows), proof);
        }

        return Rules.IsDiscrete
            ? base.CreateSearch(problem, subproblems, proof, cancellation)
            : new CutSearch(problem, flows, new SharedCuts(problem, flows), proof);
    }

    public override IResponder CreateResponder(BendersView view)
    {
        var flows = (FlowSubproblems)view.Decompose(_ => true);
        return BudgetedFlow.Suits(flows) ? new FlowResponder(view, flows) : new MasterResponder(view, flows);
    }

    private Engine EngineFor(int flows, Network network, Engine asked) =>
        !Rules.IsDiscrete && flows > 1 && (long)flows * network.ArcCount is >= LeastProgram and <= LargestProgram
            ? Engine.OrTools
            : asked;
}
