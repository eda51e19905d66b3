using Dspi.Core.Certificates;
using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The best response to any commodities in a game that is not concave. Its search is kept, with its bound, until the
/// others hold other sites, and the next one starts from its move. On OR-Tools the compact program finds the move, and
/// the search only has to prove it, since a solver's word is no evidence.
/// </summary>
internal sealed class SearchResponder(BendersView view, Engine engine) : IResponder
{
    private (InterdictionProblem Problem, IBoundedSearch Search, BranchProof Proof, ImmutableArray<MixEntry> Held)?
        kept;
    private Move response = Move.Empty;
    private bool isPartial;

    public ReadOnlySpan<ArcAmount> Purchases => response.Purchases.AsSpan();

    public void Update(ReadOnlySpan<ArcAmount> changedLoads)
    {
        if (kept?.Held.SequenceEqual(ProvedResponse.HeldIn(view.Others(), view.IsDiscrete)) == false)
            kept = null;
    }

    public double Respond(CancellationToken cancellation) =>
        RespondWithin(default, Move.Empty, false, cancellation).Value;

    public (double Value, double Bound) RespondWithin(
        Accuracy accuracy, Move current, bool judgesCurrent, CancellationToken cancellation)
    {
        var (problem, search, _, _) = kept ??= Begin(accuracy, cancellation);

        // An exact response starts from nothing but the others' moves.
        if (accuracy != default)
        {
            problem.Offer([current]);
            problem.Offer([response]);
        }

        search.Run(accuracy, cancellation, judgesCurrent ? view.ValueOf(current.Purchases.AsSpan()) : 0);
        var (moves, value) = problem.Trimmed(cancellation);
        (response, isPartial) = (moves[0], accuracy.Effort > 0);
        return (value, search.Bound > problem.Value ? search.Bound : value);
    }

    public Witness Witness(CancellationToken cancellation) =>
        new ReplyWitness(response, []) { Proved = kept?.Proof.Conclude(), IsPartial = isPartial };

    public void Dispose()
    {
    }

    private (InterdictionProblem, IBoundedSearch, BranchProof, ImmutableArray<MixEntry>) Begin(
        Accuracy accuracy, CancellationToken cancellation)
    {
        var (problem, others) = (new InterdictionProblem([new Commodity(view)], [view.Budget]), view.Others());
        var subproblems = view.Solvers.Decompose(problem);
        if (engine == Engine.OrTools && accuracy.Effort == 0)
            CompactMip.Solve(problem, subproblems, accuracy.Tolerance, LinearProgram.Scip, cancellation);

        var proof = new BranchProof(view.Solvers.CheckOn(view.Network), view.Agent, others);
        return (problem, view.Solvers.CreateSearch(problem, subproblems, proof, cancellation), proof,
            ProvedResponse.HeldIn(others, view.IsDiscrete));
    }
}
