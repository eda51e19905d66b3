using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Complementarity.Cuts;

/// <summary>A cut that the pivots know of, with its rates by site.</summary>
internal sealed class KnownCut(CutPlayer owner, Cut cut)
{
    public CutPlayer Owner { get; } = owner;

    public Cut Cut { get; } = cut;

    public Term[] Rates { get; } =
        Array.ConvertAll(cut.Terms, term => term with { Index = owner.Links.SiteOf(term.Index) });

    /// <summary>What is added to it at share 1, to break ties.</summary>
    public double Cover { get; init; }

    /// <summary>Whether it is in its owner's basis, and so equal to its commodity's value.</summary>
    public bool IsTight { get; set; }

    public double RateAt(int site)
    {
        double sum = 0;
        foreach (var (used, rate) in Rates)
            sum += used == site ? rate : 0;
        return sum;
    }
}

/// <summary>
/// One player of a <see cref="CutLemkePath"/>: its flow over the cuts, and the cuts that are known so far.
/// </summary>
internal sealed class CutPlayer
{
    private readonly BendersView view;
    private readonly Subproblems subproblems;
    private readonly List<Cut> found = [];

    /// <param name="game">The game.</param>
    /// <param name="player">Its position among the players.</param>
    /// <param name="start">The moves to which its first cuts are the replies.</param>
    /// <param name="cancellation">Ends the set-up by an exception.</param>
    public CutPlayer(Game game, int player, Profile start, CancellationToken cancellation)
    {
        (Index, view) =
            (player, (BendersView)AdversarySolvers.For(game).CreateView(game.Network, game.Players[player], player));
        subproblems = view.Decompose(_ => true);
        var replies = subproblems.Replies(Face(start), cancellation);
        Basis = new MasterBasis(subproblems, replies, [view.Budget], double.PositiveInfinity);
        Known = Array.ConvertAll(replies, cut => new List<KnownCut> { new(this, cut) { IsTight = true } });

        var types = game.Rules.Types;
        int[] certain = [.. Enumerable.Range(0, game.Players.Length)
            .Where(other => other == player || types?.LayerOf(other) is null or 0)];
        Present = [.. (types?.Facing(player) ?? [(1, [])])
            .Select(draw => certain.Concat(draw.Players).Order().ToImmutableArray())];
    }

    public int Index { get; }

    public MasterBasis Basis { get; }

    /// <summary>The sum of its commodities' weights.</summary>
    public double Weight => subproblems.Weights.Sum();

    public Links Links => subproblems.Links;

    /// <summary>By commodity.</summary>
    public List<KnownCut>[] Known { get; }

    /// <summary>By outcome of the others' types, the players whose purchases count in it.</summary>
    public ImmutableArray<int>[] Present { get; }

    /// <summary>The commodities that share an outcome, and follow each other.</summary>
    public int PerOutcome => Known.Length / Present.Length;

    /// <summary>The cut that a commodity's others are measured against.</summary>
    public KnownCut KeyOf(int commodity) => Find(Basis.Keys[commodity]);

    public KnownCut Find(Cut cut)
    {
        var known = Known[cut.Commodity];
        int place = 0;
        while (known[place].Cut != cut)
            place++;
        return known[place];
    }

    /// <summary>
    /// Takes the replies to some moves that are below their keys by a margin, and says how many are new.
    /// </summary>
    public int Discover(Profile moves, double margin, Func<double> drawCover, CancellationToken cancellation)
    {
        double[] amounts = Face(moves);
        Array.ForEach(Basis.Keys, subproblems.Reprice);
        found.Clear();
        for (int group = 0; group < subproblems.GroupCount; group++)
        {
            cancellation.ThrowIfCancellationRequested();
            subproblems.Separate(group, amounts, Basis.Keys, margin, found);
        }

        found.RemoveAll(cut => Known[cut.Commodity]
            .Exists(known => known.Cut.Bare == cut.Bare && known.Cut.Terms.AsSpan().SequenceEqual(cut.Terms)));
        foreach (var cut in found)
            Known[cut.Commodity].Add(new KnownCut(this, cut) { Cover = Known[cut.Commodity][^1].Cover + drawCover() });
        return found.Count;
    }

    /// <summary>Shows the view the others' moves, and returns its own as amounts.</summary>
    private double[] Face(Profile moves)
    {
        view.Face(moves, Index);
        return subproblems.AmountsOf(moves.Moves[Index].Purchases.AsSpan());
    }
}
