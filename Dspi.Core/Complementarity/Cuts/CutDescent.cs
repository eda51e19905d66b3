using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Complementarity.Cuts;

/// <summary>The descent of a small game with any commodities, by their compact program in OR-Tools.</summary>
internal sealed class CutDescent(Game game) : GapDescent
{
    /// <summary>A program of this many rows takes about a second.</summary>
    private const int MostRows = 10_000;

    private readonly BendersSolvers solvers = AdversarySolvers.ByCuts(game.Rules);

    public static bool Suits(Game game) => !game.HasTypes
        && game.Agents.Sum(agent => (double)agent.TripCount) * game.Network.Possible.Length * game.Network.ArcCount
            <= MostRows;

    public override Profile? Step(Profile profile, double gap, CancellationToken cancellation)
    {
        var flows = game.Agents.Select((_, player) => FlowOf(player, profile, cancellation)).ToList();
        using var program = new LinearProgram(LinearProgram.Clp) { StopsBuilding = cancellation };
        var amounts = new AmountVariables(program, game.Network, [.. game.Agents.Select(Narrowed)]);
        Commodity[] all = [.. game.Agents.Select(agent => new Commodity(solvers.CreateView(game.Network, agent, -1)))];
        double unit = solvers.Decompose(all, _ => true)
            .AddTo(program, new CompactPurchases(site => [amounts.On(site)], amounts.Unit)).Unit;
        amounts.Charge(
            (buyer, site) => flows.Where((_, other) => other != buyer).Sum(on => on.GetValueOrDefault(site)) / unit);
        var status = program.Solve(cancellation);
        cancellation.ThrowIfCancellationRequested();
        return status == LpStatus.Optimal ? new Profile(amounts.Read()) : null;

        BudgetConstraint Narrowed(Agent agent, int player)
        {
            var offered = WorthOffering(agent, profile.Moves[player], flows[player]).ToHashSet();
            var costs = agent.Costs.Select((cost, site) => offered.Contains(site) ? cost : double.PositiveInfinity);
            return new BudgetConstraint([.. costs], agent.Budget);
        }
    }

    /// <summary>By site, what a unit there adds to the bound on an agent's best response.</summary>
    private Dictionary<int, double> FlowOf(int player, Profile profile, CancellationToken cancellation)
    {
        var view = (BendersView)solvers.CreateView(game.Network, game.Agents[player], player);
        view.Face(profile, player);
        using var responder = solvers.CreateResponder(view);
        responder.Respond(cancellation);
        var bound = new MeanBound(game.Network.Sites.Count);
        bound.Add(
            solvers.CheckOn(game.Network).Commodities(view.Agent, view.Others()),
            ((ReplyWitness)responder.Witness(cancellation)).Replies);
        return bound.Sites.ToDictionary(site => site, bound.RateAt);
    }
}
