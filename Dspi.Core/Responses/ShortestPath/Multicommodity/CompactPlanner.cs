using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath.Continuous;

namespace Dspi.Core.Responses.ShortestPath.Multicommodity;

/// <summary>
/// The continuous planner as the paper's linear program: maximise the sum of the targets' potentials, with no arc's
/// potential difference above its length afterwards, within the budgets. Agents with one source share potentials.
/// </summary>
internal sealed class CompactPlanner : IDisposable
{
    private readonly Game game;
    private readonly AmountVariables amounts;
    private readonly Dictionary<int, int[]> rowsOfSource = [];

    public CompactPlanner(
        Game game, ImmutableArray<BudgetConstraint> buyers, string backend, string settings = "",
        CancellationToken cancellation = default)
    {
        this.game = game;
        Program = new LinearProgram(backend, settings) { StopsBuilding = cancellation };
        amounts = new AmountVariables(Program, game.Network, buyers);
        foreach (var group in game.Agents.GroupBy(agent => agent.Source))
            rowsOfSource[group.Key] = AddPotentials(group.Key, group.CountBy(agent => agent.Target).ToDictionary());
    }

    public LinearProgram Program { get; }

    /// <summary>The solver's own figure for the optimum.</summary>
    public double Welfare => Program.Bound * amounts.Unit;

    /// <summary>The optimum, or null if the solve is cancelled.</summary>
    public PlanCandidate? Solve(CancellationToken cancellation) => Program.Solve(cancellation) switch
    {
        LpStatus.Optimal => new PlanCandidate(amounts.Read(), new MulticommodityFlow(Flows())),
        LpStatus.Stopped => null,
        _ => throw new SolverException("OR-Tools found no plan, though doing nothing is one"),
    };

    public void Dispose() => Program.Dispose();

    private int[] AddPotentials(int source, Dictionary<int, int> agentsAtTarget)
    {
        var network = game.Network;
        int[] potentials = [.. Enumerable.Range(0, network.NodeCount).Select(node => Program.AddVariable(
            0, node == source ? 0 : double.PositiveInfinity, agentsAtTarget.GetValueOrDefault(node)))];
        return [.. Enumerable.Range(0, network.ArcCount).Select(arc => network.Tails[arc] == network.Heads[arc]
            ? -1
            : Program.AtMost(
                network.Lengths[arc] / amounts.Unit,
                (potentials[network.Heads[arc]], 1), (potentials[network.Tails[arc]], -1), (amounts.On(arc), -1)))];
    }

    /// <summary>The duals of a source's rows are one flow to all its targets. Each agent takes a unit of it.</summary>
    private ImmutableArray<WeightedPath>[] Flows()
    {
        var flows = rowsOfSource.ToDictionary(
            entry => entry.Key, entry => entry.Value.Select(row => row < 0 ? 0 : Program.Dual(row)).ToArray());
        return [.. game.Agents.Select(agent => TakeUnit(agent, flows[agent.Source]))];
    }

    private ImmutableArray<WeightedPath> TakeUnit(Agent agent, double[] flow)
    {
        var carried = flow.Select((amount, arc) => new ArcAmount(arc, amount)).Where(on => on.Amount > 0).ToList();
        var paths = ImmutableArray.CreateBuilder<WeightedPath>();
        double wanted = 1;
        foreach (var path in FlowPaths.Decompose(game.Network, agent, carried).TakeWhile(_ => wanted > 0))
        {
            double weight = Math.Min(wanted, path.Weight);
            paths.Add(path with { Weight = weight });
            wanted -= weight;
            foreach (int arc in path.Arcs)
                flow[arc] -= weight;
        }

        return paths.ToImmutable();
    }
}
