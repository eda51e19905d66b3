using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses;

/// <summary>
/// The buyers' continuous amounts and budgets in a linear program. An arc gets variables when first asked for.
/// </summary>
internal sealed class AmountVariables
{
    private readonly LinearProgram program;
    private readonly IReadOnlyList<BudgetConstraint> buyers;
    private readonly double[] costUnits;
    private readonly int[] budgetRows;
    private readonly Dictionary<int, int> totals = [];
    private readonly List<(int Arc, int Variable)>[] amounts;

    public AmountVariables(LinearProgram program, Network network, IReadOnlyList<BudgetConstraint> buyers)
    {
        (this.program, this.buyers) = (program, buyers);
        costUnits = [.. buyers.Select(buyer => Scale.Typical(buyer.Costs.AsSpan()))];
        double affordable = buyers.Select((buyer, index) => buyer.Budget / costUnits[index]).Sum();
        double length = network.Lengths.Max() > 0 ? Scale.Typical(network.Lengths.AsSpan()) : 0;
        Unit = Scale.PowerNear(Math.Max(length, affordable / network.ArcCount));
        budgetRows = [.. buyers.Select((buyer, index) => program.AtMost(buyer.Budget / costUnits[index] / Unit))];
        amounts = [.. buyers.Select(_ => new List<(int, int)>())];
    }

    /// <summary>The length that counts as 1 in the program, whose tolerances are absolute.</summary>
    public double Unit { get; }

    /// <summary>The variable for what all buyers add to an arc.</summary>
    public int On(int arc)
    {
        if (totals.TryGetValue(arc, out int total))
            return total;
        var parts = new List<int>();
        for (int buyer = 0; buyer < buyers.Count; buyer++)
        {
            if (double.IsInfinity(buyers[buyer].Costs[arc]) || buyers[buyer].Budget == 0)
                continue;
            parts.Add(program.AddVariable(0, double.PositiveInfinity));
            program.Set(budgetRows[buyer], parts[^1], buyers[buyer].Costs[arc] / costUnits[buyer]);
            amounts[buyer].Add((arc, parts[^1]));
        }

        if (parts.Count == 1)
            return totals[arc] = parts[0];
        total = program.AddVariable(0, double.PositiveInfinity);
        program.Exactly(0, [(total, -1), .. parts.Select(part => (part, 1.0))]);
        return totals[arc] = total;
    }

    /// <summary>Takes from the objective a toll, by buyer and arc, for each unit of length that is bought.</summary>
    public void Charge(Func<int, int, double> tollOf)
    {
        foreach (var (buyer, own) in amounts.Index())
            own.ForEach(amount => program.Reward(amount.Variable, -tollOf(buyer, amount.Arc) * Unit));
    }

    /// <summary>Each buyer's move in the last solution.</summary>
    public Move[] Read() => [.. buyers.Select((buyer, index) => buyer.Affordable(
        amounts[index].Select(amount => new ArcAmount(amount.Arc, program[amount.Variable] * Unit))))];
}
