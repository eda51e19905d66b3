using System.Runtime.InteropServices;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Benders;
using Dspi.Core.Sampling;

namespace Dspi.Core.Complementarity.Cuts;

/// <summary>
/// Lemke's complementary pivoting for any concave game whose values are weighted sums of commodities.
/// <para>
/// The homotopy is that of <see cref="LemkePath"/>: at share s every player keeps s times a prior move, is free to
/// spend 1 - s of its budget, and sees each cut higher by s times a small random cover. A player's optimality
/// conditions split in two. Its flow over the cuts is a <see cref="MasterBasis"/>, which no amount enters. The amounts
/// of all players solve a <see cref="TieSystem"/>, which no flow enters. Where a cut or an amount blocks the line, a
/// pivot in its owner's basis names the complementary variable, which drives the next line.
/// </para>
/// <para>
/// Cuts are generated on the way: the adversaries reply at the end of each line before it is taken. A new cut gets a
/// larger cover than any that its commodity has, so it was slack at every earlier vertex, and the path is the one that
/// all cuts would have given. It cannot come back, and so it ends. A pivot costs those replies, a pass over the known
/// cuts and an update of two dense inverses.
/// </para>
/// </summary>
internal sealed class CutLemkePath : IHomotopyPath
{
    /// <summary>Relative to the scale of lengths: the most by which a cut's cover passes the one before.</summary>
    private const double Perturbation = 1e-6;

    /// <summary>Relative to the fastest unknown: a slack that falls more slowly only seems to, by rounding.</summary>
    private const double SmallestRate = 1e-10;

    /// <summary>Relative to the scale of lengths: a reply that is below its key by less is no new cut.</summary>
    private const double SmallestViolation = 1e-12;

    private const int PivotsBetweenInversions = 200;

    private readonly Game game;
    private readonly Profile prior;
    private readonly SeededRandom random;
    private readonly CutPlayer[] players;
    private readonly double scale;
    private readonly TieSystem system;

    /// <summary>Each set of players that can be there together, and who looks at it in which of its outcomes.</summary>
    private readonly (ImmutableArray<int> Present, (CutPlayer Player, int Outcome)[] Viewers)[] worlds;

    /// <summary>By site, what those of one world have bought, along the line.</summary>
    private readonly AffineValue[] loads;

    /// <param name="game">A concave game in which somebody has a budget and a positive best response.</param>
    /// <param name="prior">An affordable profile to start near.</param>
    /// <param name="values">By player, the best responses to the prior, which set the scale of lengths.</param>
    /// <param name="random">The source of the perturbation.</param>
    /// <param name="cancellation">Ends the set-up by an exception.</param>
    public CutLemkePath(
        Game game, Profile prior, double[] values, SeededRandom random, CancellationToken cancellation = default)
    {
        (this.game, this.prior, this.random, loads) = (game, prior, random, new AffineValue[game.Network.Sites.Count]);
        players = [.. Enumerable.Range(0, values.Length).Where(player => game.Players[player].Budget > 0)
            .Select(player => new CutPlayer(game, player, prior, cancellation))];
        scale = Scale.PowerNear(players.Max(player => values[player.Index] / player.Weight));
        system = new TieSystem(players, prior, scale);
        worlds = [.. players.SelectMany(player => player.Present
            .Select((present, outcome) => (present, player, outcome)))
            .GroupBy(view => view.present, view => (view.player, view.outcome), TripList.SameNodes)
            .Select(world => (world.Key, world.ToArray()))];
    }

    public long Pivots { get; private set; }

    public bool Follow(long mostPivots, CancellationToken cancellation)
    {
        for (; Pivots < mostPivots; Pivots++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] direction = system.Direction();
            var (blocker, step) = FirstBlocking(direction);
            while (Discover(direction, step, cancellation))
                (blocker, step) = FirstBlocking(direction);

            Vectors.AddMultiple(CollectionsMarshal.AsSpan(system.Point), direction, step);
            if (blocker is null)
            {
                system.Finish();
                return true;
            }

            Pivot(blocker);
        }

        return false;
    }

    public Profile Profile() => new(ProfileAt(CollectionsMarshal.AsSpan(system.Point)).Moves
        .Zip(game.Players, (move, player) => BudgetConstraint.Of(player).Affordable(move.Purchases)));

    public void Dispose() => system.Release();

    private void Pivot(object blocker)
    {
        var (owner, left) = (blocker is KnownCut known ? known.Owner : ((ActiveAmount)blocker).Owner, default(Leaver));
        if (blocker is ActiveAmount spent)
        {
            system.Drop(system.Amounts.IndexOf(spent));
            left = owner.Basis.Release(owner.Basis.Buyers[0].Places[spent.Link], false, 0);
        }
        else
        {
            system.Tie((KnownCut)blocker);
            left = owner.Basis.Enter(((KnownCut)blocker).Cut, 0);
        }

        if (left.Cut is null)
            system.Add(new ActiveAmount(owner, left.Link));
        else
            system.Loosen(owner.Find(left.Cut));

        if ((Pivots + 1) % PivotsBetweenInversions != 0)
            return;
        system.Refresh();
        Array.ForEach(players, player => player.Basis.Refine());
    }

    /// <summary>
    /// The cut or the amount that blocks the line first, and the step to it; null for the end of the path.
    /// </summary>
    private (object? Blocker, double Step) FirstBlocking(double[] direction)
    {
        (object? Blocker, double Step) first = (null, double.PositiveInfinity);
        for (int unknown = 0; unknown < direction.Length; unknown++)
            Consider(system.Amounts[unknown], system.Point[unknown], direction[unknown]);

        var share = new AffineValue(system.Point[TieSystem.Share] / scale, direction[TieSystem.Share] / scale);
        foreach (var (present, viewers) in worlds)
        {
            Load(present, share, direction, false);
            foreach (var (player, outcome) in viewers)
            {
                int start = outcome * player.PerOutcome;
                for (int commodity = start; commodity < start + player.PerOutcome; commodity++)
                {
                    if (player.Known[commodity].Count > 1)
                        ConsiderCuts(player.Known[commodity], ValueOf(player.KeyOf(commodity), share));
                }
            }

            Load(present, share, direction, true);
        }

        return double.IsFinite(first.Step) ? first : throw new SolverException("the pivots ended in a ray");

        void ConsiderCuts(List<KnownCut> cuts, (double Value, double Rate) key)
        {
            foreach (var cut in cuts)
            {
                if (cut.IsTight)
                    continue;

                var (value, rate) = ValueOf(cut, share);
                Consider(cut, value - key.Value, rate - key.Rate);
            }
        }

        // The share is considered first, so rounding cannot put a tie at the very end before it.
        void Consider(object? blocker, double slack, double rate)
        {
            if (rate < -SmallestRate
                && Math.Max(0, slack) + (first.Blocker is null ? SmallestViolation * scale : 0) < -rate * first.Step)
            {
                first = (blocker, Math.Max(0, slack) / -rate);
            }
        }
    }

    private (double Value, double Rate) ValueOf(KnownCut cut, AffineValue share)
    {
        var (value, rate) = (cut.Cut.Bare + (cut.Cover * share.Start), cut.Cover * share.Rate);
        foreach (var (site, factor) in cut.Rates)
            (value, rate) = (value + (factor * loads[site].Start), rate + (factor * loads[site].Rate));
        return (value, rate);
    }

    /// <summary>Adds the purchases of some players to the loads, or clears them again.</summary>
    private void Load(ImmutableArray<int> present, AffineValue share, double[] direction, bool clears)
    {
        foreach (int player in present)
        {
            foreach (var (site, amount) in prior.Moves[player].Purchases)
                Add(site, amount * share.Start, amount * share.Rate);
        }

        for (int unknown = 1; unknown < direction.Length; unknown++)
        {
            if (system.Amounts[unknown] is { Site: >= 0 } amount
                && (clears || worlds.Length == 1 || present.Contains(amount.Owner.Index)))
            {
                Add(amount.Site, system.Point[unknown], direction[unknown]);
            }
        }

        void Add(int site, double value, double rate) =>
            loads[site] = clears ? default : new AffineValue(loads[site].Start + value, loads[site].Rate + rate);
    }

    /// <summary>Whether the replies at the end of a step add to the known cuts.</summary>
    private bool Discover(double[] direction, double step, CancellationToken cancellation)
    {
        var moves = ProfileAt([.. system.Point.Select((value, unknown) => value + (step * direction[unknown]))]);
        return players.Sum(player => player.Discover(moves, SmallestViolation * scale, DrawCover, cancellation)) > 0;

        double DrawCover() => Perturbation * scale * random.NextDouble();
    }

    private Profile ProfileAt(ReadOnlySpan<double> point)
    {
        double share = Math.Clamp(point[TieSystem.Share] / scale, 0, 1);
        var amounts = prior.Moves.Select(move => move.Purchases
            .ToDictionary(kept => kept.Arc, kept => share > SmallestViolation ? share * kept.Amount : 0)).ToList();
        for (int unknown = 1; unknown < point.Length; unknown++)
        {
            if (!double.IsFinite(point[unknown]))
                throw new SolverException("the pivots lost their accuracy");
            if (system.Amounts[unknown] is { Site: >= 0 } amount && point[unknown] > SmallestViolation * scale / 100)
            {
                amounts[amount.Owner.Index][amount.Site] =
                    amounts[amount.Owner.Index].GetValueOrDefault(amount.Site) + point[unknown];
            }
        }

        return new Profile(amounts.Select(own => new Move(own.Select(entry => new ArcAmount(entry.Key, entry.Value)))));
    }
}
