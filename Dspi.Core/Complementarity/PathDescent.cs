using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Continuous;
using Dspi.Core.Responses.ShortestPath.Interior;

namespace Dspi.Core.Complementarity;

/// <summary>
/// The descent of a plain game, by the interior-point method. Its program holds only the paths that are nearly shortest
/// and the purchases that nearly pay, which on a large grid is a small part of the planner's.
/// </summary>
internal sealed class PathDescent : GapDescent
{
    /// <summary>Relative to its value: how much longer a path may be and still join an adversary's corridor.</summary>
    private const double Margin = 0.004;

    /// <summary>A program whose step takes more multiplications is not worth repeating.</summary>
    private const double MostWork = 2e9;

    private readonly Game game;
    private readonly Corridors corridors;
    private readonly PathView[] views;
    private readonly NetworkSimplex[] responders;
    private readonly Move[] loads;

    public PathDescent(Game game)
    {
        (this.game, corridors, loads) = (game, new Corridors(game), [.. Profile.Zero(game).Moves]);
        views = [.. game.Agents.Select(agent => new PathView(game.Network, InterdictionKind.Continuous, agent))];
        responders = Array.ConvertAll(views, view => new NetworkSimplex(view));
    }

    public override Profile? Step(Profile profile, double gap, CancellationToken cancellation)
    {
        foreach (var (trip, value) in corridors.Face(profile.Moves).Index())
            corridors.Widen(trip, value * (1 + Margin));
        var flows = game.Agents.Select((_, player) => FlowOf(player, profile, cancellation)).ToList();
        var all = flows.SelectMany(flow => flow).ToLookup(on => on.Key, on => on.Value);
        var offers = flows.SelectMany(OffersTo).ToLookup(one => one.Arc, one => one.Offer);
        double[] budgets = [.. game.Agents.Select(agent => agent.Budget)];
        while (true)
        {
            var program = new PlanProgram(corridors, budgets, arc => offers[arc]);
            if (program.Factors.Work > MostWork)
                return null;
            var solver = new InteriorPoint(program);
            solver.Close(gap, cancellation);
            var moves = solver.MovesOf(game.Agents.Select(BudgetConstraint.Of));
            if (!corridors.Mend(moves, solver, gap, (_, value) => value * (1 + Margin)))
                return new Profile(moves);
        }

        IEnumerable<(int Arc, Offer Offer)> OffersTo(Dictionary<int, double> flow, int player) =>
            from arc in WorthOffering(game.Agents[player], profile.Moves[player], flow)
            let toll = all[arc].Sum() - flow.GetValueOrDefault(arc)
            select (arc, new Offer(player, game.Agents[player].Costs[arc], toll));
    }

    /// <summary>By arc, the unit of flow that proves an agent's best response to a profile.</summary>
    private Dictionary<int, double> FlowOf(int player, Profile profile, CancellationToken cancellation)
    {
        var load = game.Union(profile.Moves.RemoveAt(player));
        var changes = Corridors.ChangesBetween(loads[player], load);
        loads[player] = load;
        views[player].Apply(changes);
        responders[player].Update(changes);
        responders[player].Respond(cancellation);
        var paths = ((PathWitness)responders[player].Witness(cancellation)).Paths;
        var (flow, total) = (new Dictionary<int, double>(), paths.Sum(path => path.Weight));
        foreach (var (arcs, weight) in paths)
        {
            foreach (int arc in arcs)
                flow[arc] = flow.GetValueOrDefault(arc) + (weight / total);
        }

        return flow;
    }
}
