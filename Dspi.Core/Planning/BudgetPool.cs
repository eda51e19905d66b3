using Dspi.Core.Games;
using Dspi.Core.Responses;

namespace Dspi.Core.Planning;

/// <summary>
/// The budgets that a planner spends, and the way back from its purchases to the agents' moves. Agents who keep their
/// own budgets still count as one buyer where it makes no difference which of them pays.
/// </summary>
internal sealed class BudgetPool
{
    private readonly Game game;
    private readonly PlanBudgets budgets;
    private readonly List<int[]> members = [];

    public BudgetPool(Game game, PlanBudgets budgets)
    {
        (this.game, this.budgets) = (game, budgets);
        if (budgets == PlanBudgets.Pooled)
        {
            Buyers =
                [new BudgetConstraint(ChangedGames.CheapestCosts(game.Agents), game.Agents.Sum(agent => agent.Budget))];
            return;
        }

        var samePrices = EqualityComparer<ImmutableArray<double>>.Create(
            (one, other) => one == other || one.AsSpan().SequenceEqual(other.AsSpan()),
            costs => costs.Aggregate(0, HashCode.Combine));
        members = [.. Enumerable.Range(0, game.Agents.Length).Where(player => game.Agents[player].Budget > 0)
            .GroupBy(player => game.Agents[player].Costs, samePrices)
            .SelectMany(group => group.Chunk(BudgetsAddUp(group.Key) ? int.MaxValue : 1))
            .OrderBy(group => group[0])];
        Buyers = [.. members.Select(group => group.Length == 1
            ? BudgetConstraint.Of(game.Agents[group[0]])
            : new BudgetConstraint(game.Agents[group[0]].Costs, group.Sum(player => Usable(game.Agents[player]))))];
    }

    public ImmutableArray<BudgetConstraint> Buyers { get; }

    /// <summary>The profile in which the agents make these purchases, one move for each buyer.</summary>
    public Profile Allocate(IReadOnlyList<Move> purchases)
    {
        var moves = game.Agents.Select(_ => new List<ArcAmount>()).ToArray();
        foreach (var (buyer, move) in purchases.Index())
        {
            if (budgets == PlanBudgets.Pooled)
                AllocateToCheapest(move, moves);
            else if (game.IsDiscrete)
                AllocateInTurn(move, members[buyer], moves);
            else
                AllocateInProportion(move, buyer, moves);
        }

        return new Profile(moves.Select(move => new Move(move)));
    }

    /// <summary>
    /// The buyers' purchases that do the same as a profile in which every agent keeps its budget.
    /// </summary>
    public Move[] Aggregate(Profile profile) => budgets == PlanBudgets.Pooled
        ? [game.Union(profile.Moves)]
        : [.. members.Select(group => game.Union(group.Select(player => profile.Moves[player])))];

    /// <summary>Discrete budgets add up only if every arc has one price, so that each is a number of arcs.</summary>
    private bool BudgetsAddUp(ImmutableArray<double> costs) =>
        !game.IsDiscrete || costs.Where(double.IsFinite).Distinct().Count() == 1;

    private double Usable(Agent agent)
    {
        if (!game.IsDiscrete)
            return agent.Budget;
        double price = agent.Costs.Min();
        return price * Math.Floor(agent.Budget * (1 + Precision.Overspend) / price);
    }

    private void AllocateToCheapest(Move move, List<ArcAmount>[] moves)
    {
        // Among equally cheap agents the one with most left pays, which keeps the moves near the agents' own means.
        double[] left = [.. game.Agents.Select(agent => agent.Budget)];
        foreach (var bought in move.Purchases)
        {
            int payer = Enumerable.Range(0, left.Length)
                .MinBy(player => (game.Agents[player].Costs[bought.Arc], -left[player]));
            left[payer] -= bought.Amount * game.Agents[payer].Costs[bought.Arc];
            moves[payer].Add(bought);
        }
    }

    private void AllocateInTurn(Move move, int[] group, List<ArcAmount>[] moves)
    {
        int turn = 0;
        foreach (var bought in move.Purchases)
        {
            while (turn < group.Length - 1 && !HasRoom(group[turn], bought.Arc))
                turn++;
            moves[group[turn]].Add(bought);
        }

        bool HasRoom(int player, int arc) =>
            Precision.IsAffordable(
                (moves[player].Count + 1) * game.Agents[player].Costs[arc], game.Agents[player].Budget);
    }

    private void AllocateInProportion(Move move, int buyer, List<ArcAmount>[] moves)
    {
        foreach (int player in members[buyer])
        {
            double share = game.Agents[player].Budget / Buyers[buyer].Budget;
            moves[player].AddRange(move.Purchases.Select(bought => bought with { Amount = bought.Amount * share }));
        }
    }
}
