using Dspi.Core.Certificates;
using Dspi.Core.Certificates.ShortestPath;
using Dspi.Core.Games;
using Dspi.Core.Responses.ShortestPath.Search;
using Dspi.Core.Runs;

namespace Dspi.Core.Responses.ShortestPath.Discrete;

/// <summary>
/// The native discrete best response. Most are easy, and a <see cref="CoverSearch"/> with next to no set-up settles
/// them in microseconds. The others go on to an <see cref="InterdictionSearch"/>, which is kept, with its bound, until
/// the others' moves change where it matters.
/// </summary>
/// <param name="view">The agent's view.</param>
/// <param name="options">How the second search works.</param>
/// <param name="coverWork">The arcs that the first may look at.</param>
internal sealed class DiscreteResponder(
    PathView view, SearchOptions? options = null, long coverWork = DiscreteResponder.CoverWork)
    : IResponder
{
    /// <summary>About what it costs to set up the second search and find its first bound.</summary>
    private const long CoverWork = 1_000_000;

    /// <summary>On a larger network the first search's arrays alone cost more.</summary>
    private const int MostArcsForCover = 10_000;

    private readonly CoverSearch? cover = coverWork > 0 && view.Network.ArcCount <= MostArcsForCover ? new(view) : null;
    private CorridorFinder? finder;
    private (InterdictionProblem Problem, InterdictionSearch Search)? held;
    private HashSet<int> extended = [];
    private double[]? fromSource;
    private bool isSettledByCover;
    private (Move Move, double Value, double Bound) response = (Move.Empty, 0, 0);
    private bool isPartial;

    public ReadOnlySpan<ArcAmount> Purchases => response.Move.Purchases.AsSpan();

    /// <summary>The proof of the last bound, if the second search has made one.</summary>
    public ProofLog? Proof => held?.Search.Proof;

    public void Update(ReadOnlySpan<ArcAmount> changedLoads)
    {
        foreach (var (arc, load) in changedLoads)
        {
            cover?.Refresh(arc);
            if (held is var (_, search)
                && (isSettledByCover || (load > 0 != extended.Contains(arc) && IsBelow(arc, search.Bound))))
            {
                held = null;
            }
        }

        isSettledByCover &= changedLoads.IsEmpty;
    }

    public double Respond(CancellationToken cancellation) =>
        RespondWithin(default, Move.Empty, false, cancellation).Value;

    public (double Value, double Bound) RespondWithin(
        Accuracy accuracy, Move current, bool judgesCurrent, CancellationToken cancellation)
    {
        if (!isSettledByCover && held is null && cover?.Run(coverWork, cancellation) == true)
        {
            cover.Trim();
            (response, isSettledByCover, isPartial) =
                ((Move.OfArcs(cover.Best), cover.Value, cover.Value), true, false);
        }

        if (isSettledByCover)
            return (response.Value, response.Bound);
        var (problem, search) = held ??= Begin();

        // An exact response starts from nothing but the others' moves.
        if (accuracy != default)
            problem.Offer([current]);
        search.Run(accuracy, cancellation, judgesCurrent ? view.ValueOf(current.Purchases.AsSpan()) : 0);
        var (moves, value) = problem.Trimmed(cancellation);
        (response, isPartial) =
            ((moves[0], value, search.Bound > problem.Value ? search.Bound : value), accuracy.Effort > 0);
        return (response.Value, response.Bound);
    }

    public Witness Witness(CancellationToken cancellation)
    {
        // The checker needs no help to see that not even every affordable arc at once would gain.
        if (isSettledByCover && !cover!.IsAtCeiling)
            (held ??= Begin()).Search.Prove(cancellation);
        return new PathWitness(response.Move, [])
        {
            Proved = Proof?.Conclude(cancellation),
            IsPartial = isPartial,
        };
    }

    public void Dispose()
    {
    }

    private (InterdictionProblem Problem, InterdictionSearch Search) Begin()
    {
        var problem = new InterdictionProblem([new Commodity(view)], [view.Budget]);
        problem.Offer([Move.OfArcs(cover?.Best ?? [])]);
        extended = [.. view.Extended()];
        finder ??= new CorridorFinder(view.Network);
        return (problem, new InterdictionSearch(problem, finder, options ?? SearchOptions.Default, proves: true));
    }

    /// <summary>Whether an arc can lie on a path that is no longer than a bound, whoever buys what.</summary>
    private bool IsBelow(int arc, double bound)
    {
        var network = view.Network;
        fromSource ??= PathSearch.DistancesFrom(network, view.Agent.Source, network.Lengths.AsSpan());
        return fromSource[network.Tails[arc]] + network.Lengths[arc] + view.ToTarget[network.Heads[arc]]
            <= bound * (1 + Precision.Gain);
    }
}
