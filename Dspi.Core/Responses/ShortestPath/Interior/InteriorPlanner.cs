using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Responses.ShortestPath.Continuous;

namespace Dspi.Core.Responses.ShortestPath.Interior;

/// <summary>
/// The continuous planner for plans with too many purchases for the simplex. It solves the program on corridors around
/// the adversaries' paths, and widens those from which the plan drives an adversary out. Each time one gains an arc, so
/// it ends. The flows are paths of the whole network, so they always give a bound.
/// </summary>
internal sealed class InteriorPlanner(
    Game game, ImmutableArray<BudgetConstraint> buyers, CancellationToken cancellation)
{
    /// <summary>Each has a view of the whole network, and all that share an arc are tied together.</summary>
    private const int MostAgents = 200;

    /// <summary>The multiplications of a step that takes some seconds, and factors of about a gigabyte.</summary>
    private const double MostWork = 4e10;

    /// <summary>The gaps at which the corridors are looked at. The first shows most of what they lack.</summary>
    private static readonly double[] Gaps = [1e-3, 1e-10];

    /// <summary>The first corridors reach this part of an agent's gain beyond its value.</summary>
    private const double FirstMargin = 0.3;

    /// <summary>Later ones reach this part beyond the plan's.</summary>
    private const double Margin = 0.1;

    /// <summary>A narrow corridor promises far too much, so it is believed only this part of a gain further.</summary>
    private const double MostTrust = 0.3;

    private readonly Corridors corridors = new(game);
    private double[] baselines = [];
    private InteriorPoint? latest;

    public static bool Suits(Game game) => game.Agents.Length <= MostAgents;

    /// <summary>The optimum; or if it is cancelled or gives up, the plan and flow of the moment, if any.</summary>
    public PlanCandidate? Solve()
    {
        try
        {
            baselines = corridors.Face([]);
            foreach (var (trip, value) in corridors.Face(RespondInTurn()).Index())
                corridors.Widen(trip, value + (FirstMargin * (value - baselines[trip])));
            for (bool isSettled = false; !isSettled;)
            {
                var program = new PlanProgram(
                    corridors, [.. buyers.Select(buyer => buyer.Budget)],
                    arc => buyers.Select((buyer, index) => new Offer(index, buyer.Costs[arc])));
                if (program.Factors.Work > MostWork)
                    break;

                var next = new InteriorPoint(program);
                isSettled = Gaps.All(gap => Holds(next, gap));
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The last plan that was looked at stands.
        }

        return latest is null ? null : new PlanCandidate(latest.MovesOf(buyers), new MulticommodityFlow(
            [.. game.Agents.Zip(latest.Flows(), (agent, flow) => FlowPaths.Decompose(game.Network, agent, flow))]));
    }

    /// <summary>A round of best responses, which shows roughly where the adversaries will be driven.</summary>
    private List<Move> RespondInTurn()
    {
        var moves = new List<Move>();
        foreach (var view in corridors.Views)
        {
            corridors.Load(moves);
            using var responder = new NetworkSimplex(view);
            responder.Respond(cancellation);
            moves.Add(Move.Of(responder.Purchases));
        }

        return moves;
    }

    /// <summary>Solves to a gap, and says whether the corridors held. If not, they are widened.</summary>
    private bool Holds(InteriorPoint solver, double gap)
    {
        solver.Close(gap, cancellation);
        latest = solver;
        return !corridors.Mend(solver.MovesOf(buyers), solver, gap, (trip, value) =>
        {
            double gain = Math.Max(0, value - baselines[trip]);
            return Math.Clamp(solver.ValueOf(trip), value, value + (MostTrust * gain)) + (Margin * gain);
        });
    }
}
