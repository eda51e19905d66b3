using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Benders;
using Dspi.Core.Runs;

namespace Dspi.Benchmarks;

/// <summary>
/// One discrete response with a time limit: by the native search with its proof, or by a compact program.
/// </summary>
/// <param name="Solver">Who found it.</param>
/// <param name="Seconds">How long that took, set-up included.</param>
/// <param name="Value">The best value found.</param>
/// <param name="Gap">How far that is from the bound, as a share of it; 0 if it is proved.</param>
internal sealed record TimedResponse(string Solver, double Seconds, double Value, double Gap)
{
    public static TimedResponse Native(Game game, Agent agent, TimeSpan limit) =>
        Of("native", game, agent, limit, (problem, stop) =>
    {
        var view = (BendersView)problem.Commodities[0].View;
        var proof = new Core.Certificates.Cuts.BranchProof(view.Solvers.CheckOn(game.Network), agent, view.Others());
        try
        {
            view.Solvers.CreateSearch(problem, view.Solvers.Decompose(problem), proof, stop)
                .Run(new Accuracy(game.IsDiscrete ? 0 : Precision.DefaultTolerance), stop);
        }
        catch (OperationCanceledException)
        {
            // The proof so far has a bound.
        }

        return proof.Conclude().Bound;
    });

    public static TimedResponse Mip(Game game, Agent agent, string backend, TimeSpan limit) =>
        Of(backend, game, agent, limit, (problem, stop) =>
    {
        try
        {
            var subproblems = ((BendersView)problem.Commodities[0].View).Solvers.Decompose(problem);
            return CompactMip.Solve(problem, subproblems, 0, backend, stop) / (1 + Scale.Resolution);
        }
        catch (Exception failure) when (failure is OperationCanceledException or SolverException)
        {
            return double.PositiveInfinity;
        }
    });

    public override string ToString() => Gap == 0 ? $"{Seconds:g3} s" : $"gap {Gap * 100:g2}%";

    private static TimedResponse Of(
        string solver, Game game, Agent agent, TimeSpan limit,
        Func<InterdictionProblem, CancellationToken, double> solve)
    {
        using var deadline = new Deadline(limit);
        var ((value, bound), seconds) = Bench.Timed(() =>
        {
            var view = AgentView.Of(game, agent);
            var problem = new InterdictionProblem([new Commodity(view)], [view.Budget]);
            double proved =
                Math.Min(solve(problem, deadline.Token), solver == "native" ? double.PositiveInfinity : problem.Bound);
            return (problem.Value, proved);
        });
        Bench.AwaitIdle();

        // A solver's own tolerance counts as a proof for it.
        double gap = Precision.Regret(value, bound);
        return new TimedResponse(
            solver, seconds, value,
            gap <= (solver == "native" && game.IsDiscrete ? Precision.Gain : Scale.Resolution) ? 0 : gap);
    }
}
