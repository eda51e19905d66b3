using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>The discrete problem for many commodities as one mixed-integer program in OR-Tools.</summary>
internal static class CompactMip
{
    /// <summary>Offers the solver's purchases to the problem, and returns its bound, widened by its tolerance.</summary>
    public static double Solve(
        InterdictionProblem problem, Subproblems subproblems, double gap, string backend, CancellationToken cancellation,
        string settings = "")
    {
        using var program = new LinearProgram(backend, settings) { StopsBuilding = cancellation };
        var purchases = new PurchaseVariables(program, problem.Buyers);
        var model = subproblems.AddTo(program, new CompactPurchases(site => purchases.On(site).Select(offer => offer.Variable)));
        program.AllowGap(gap > Scale.Resolution ? gap / 2 : 0);
        program.Solve(cancellation);
        if (program.HasSolution)
            problem.Offer(purchases.Read());
        return Math.Max(problem.Value, program.Bound * model.Unit) * (1 + Scale.Resolution);
    }
}
