using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>A problem that is not concave as one mixed-integer program in OR-Tools.</summary>
internal static class CompactMip
{
    /// <summary>
    /// Offers the solver's purchases to the problem, and returns its bound, widened by its tolerance.
    /// </summary>
    public static double Solve(
        InterdictionProblem problem, Subproblems subproblems, double gap, string backend,
        CancellationToken cancellation, string settings = "")
    {
        using var program = new LinearProgram(backend, settings) { StopsBuilding = cancellation };
        var (purchases, read) =
            PurchasesIn(program, problem.Commodities[0].View.Network, problem.Buyers, problem.IsDiscrete);
        var model = subproblems.AddTo(program, purchases);
        program.AllowGap(gap > Scale.Resolution ? gap / 2 : 0);
        program.Solve(cancellation);
        if (program.HasSolution)
            problem.Offer(read());
        return Math.Max(problem.Value, program.Bound * model.Unit) * (1 + Scale.Resolution);
    }

    /// <summary>The buyers' variables in a program, and how to read their moves from its solution.</summary>
    public static (CompactPurchases Purchases, Func<Move[]> Read) PurchasesIn(
        LinearProgram program, Network network, IReadOnlyList<BudgetConstraint> buyers, bool isDiscrete)
    {
        if (isDiscrete && new PurchaseVariables(program, buyers) is var whole)
            return (new(site => whole.On(site).Select(offer => offer.Variable)), whole.Read);
        var amounts = new AmountVariables(program, network, buyers);
        return (new(site => [amounts.On(site)], amounts.Unit), amounts.Read);
    }
}
