using System.Runtime.CompilerServices;
using Dspi.Core.Games;

namespace Dspi.Core.Certificates.Cuts;

/// <summary>
/// The checker's own discrete best response to many commodities, for when it has no proof: the textbook branch and
/// bound. Further purchases add at most their rates on the present replies, so a node ends when the budget that is
/// left cannot gain at those rates. Otherwise the best site is bought, and then barred. It is exponential in the number
/// of purchases.
/// </summary>
internal sealed class PlainBranching(
    CommodityCheck commodities, Agent agent, double enough, CancellationToken cancellation)
{
    private readonly MeanBound mean = new(agent.Costs.Length);
    private readonly bool[] isDecided = new bool[agent.Costs.Length];
    private (Move Move, double Value) best;

    /// <summary>The best move, which is the held one unless another gains, and a bound.</summary>
    public ResponseBound Find((Move Move, double Value) held)
    {
        best = held;
        Visit([]);
        return new ResponseBound(best.Move, best.Value, Math.Max(best.Value, enough));
    }

    private void Visit(int[] bought)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
            throw new SolverException("the moves of this game are too large for the checker's own search");

        var (move, replies) = (Move.OfArcs(bought), new AdversaryReply[commodities.Weights.Length]);
        double value = commodities.Value(move, replies);
        if (Precision.IsGain(best.Value, value))
            best = (move, value);

        mean.Clear();
        mean.Add(
            commodities.Weights,
            [.. replies.Select((reply, commodity) => (commodity, 1.0, commodities.BoundBy(commodity, reply)!))]);
        (int Site, double Rate)[] open = [.. mean.Sites
            .Where(site => !isDecided[site]
                && Precision.IsAffordable(Checker.Spending(agent, Move.OfArcs([.. bought, site])), agent.Budget))
            .Select(site => (site, Rate: mean.RateAt(site)))
            .OrderByDescending(item => item.Rate / agent.Costs[item.site])];

        double left = (agent.Budget * (1 + (1.001 * Precision.Overspend))) - Checker.Spending(agent, move);
        int tried = 0;
        while (tried < open.Length
            && Precision.IsGain(
                Math.Max(best.Value + commodities.Resolution, enough), value + Most(open.AsSpan(tried), left)))
        {
            isDecided[open[tried].Site] = true;
            Visit([.. bought, open[tried++].Site]);
        }

        foreach (var (site, _) in open.AsSpan(0, tried))
            isDecided[site] = false;
    }

    /// <summary>What some money adds at most, if sites may be bought in part.</summary>
    private double Most(ReadOnlySpan<(int Site, double Rate)> byFallingWorth, double left)
    {
        double added = 0;
        for (int next = 0; next < byFallingWorth.Length && left > 0; left -= agent.Costs[byFallingWorth[next++].Site])
        {
            added += RoundUp.Product(
                byFallingWorth[next].Rate, Math.Min(1, left / agent.Costs[byFallingWorth[next].Site]));
        }

        return added;
    }
}
