using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>A problem that is not concave as one mixed-integer program in OR-Tools.</summary>
internal static class CompactMip
{
    /// <summary>Offers the solver's purchases to the problem, and returns its bound, widened by its tolerance.</summary>
    public static double Solve(
        InterdictionProblem problem, Subproblems subproblems, double gap, string backend, CancellationToken cancellation,
        string settings = "")
    {
        using var program = new LinearProgram(backend, settings) { StopsBuilding = cancellation };
        var whole = problem.IsDiscrete ? new PurchaseVariables(program, problem.Buyers) : null;
        var amounts = whole is null ? new AmountVariables(program, problem.Commodities[0].View.Network, problem.Buyers) : null;
        var model = subproblems.AddTo(program, whole is null
            ? new CompactPurchases(site => [amounts!.On(site)], amounts!.Unit)
            : new CompactPurchases(site => whole.On(site).Select(offer => offer.Variable)));
        program.AllowGap(gap > Scale.Resolution ? gap / 2 : 0);
        program.Solve(cancellation);
        if (program.HasSolution)
            problem.Offer(whole?.Read() ?? amounts!.Read());
        return Math.Max(problem.Value, program.Bound * model.Unit) * (1 + Scale.Resolution);
    }
}
