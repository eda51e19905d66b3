using System.Runtime.InteropServices;
using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Core.Complementarity.Cuts;

/// <summary>An unknown of a <see cref="TieSystem"/>: the amount on an active row of a player's basis.</summary>
/// <param name="Owner">The player.</param>
/// <param name="Link">The row's link.</param>
internal sealed record ActiveAmount(CutPlayer Owner, int Link)
{
    /// <summary>-1 for the money that is not spent.</summary>
    public int Site { get; } = Owner.Links.SiteOf(Link);

    public double Cost => Owner.Basis.Buyers[0].Costs[Link];
}

/// <summary>
/// The square system that holds at a vertex of a <see cref="CutLemkePath"/>. Its unknowns are the share, times the
/// scale of lengths, and the active amounts. Each player has a row that spends its budget, and each tight cut one
/// that ties it to its key. One row is the driver: it is let go, and the line follows.
/// </summary>
internal sealed class TieSystem
{
    public const int Share = 0;

    private readonly DenseInverse inverse = new(expectedSize: 64);
    private readonly Profile prior;
    private readonly double scale;

    /// <summary>
    /// What each row is of: a player, a cut, an amount that it holds at 0, or at first nothing, for the share.
    /// </summary>
    private readonly List<object?> rows = [null];
    private int driver;

    /// <summary>Starts at share 1, where nobody has money.</summary>
    public TieSystem(CutPlayer[] players, Profile prior, double scale)
    {
        (this.prior, this.scale) = (prior, scale);
        Amounts = [null, .. players.Select(player => new ActiveAmount(player, player.Basis.Rows[0].Link))];
        Point = [scale, .. new double[players.Length]];
        rows.AddRange(players);
        inverse.Invert(rows.Count, TermsOf);
    }

    /// <summary>By unknown; null for the share.</summary>
    public List<ActiveAmount?> Amounts { get; }

    public List<double> Point { get; }

    /// <summary>How the unknowns change as the driver is let go, at most 1 in size.</summary>
    public double[] Direction()
    {
        double[] direction = [.. inverse[driver]];
        Vectors.Divide(direction, Vectors.LargestMagnitude(direction));
        return direction;
    }

    /// <summary>Puts the tie of a cut with its key in the driver's place.</summary>
    public void Tie(KnownCut cut)
    {
        (rows[driver], cut.IsTight) = (cut, true);
        inverse.ReplaceRow(driver, TermsOf(driver));
    }

    /// <summary>Drops an amount that has reached zero, and the driver with it.</summary>
    public void Drop(int unknown)
    {
        inverse.ReplaceRow(driver, [new Term(unknown, 1)]);
        inverse.SwapRows(driver, unknown);
        inverse.RemoveUnknown(unknown);
        rows[driver] = rows[unknown];
        (rows[unknown], Amounts[unknown], Point[unknown]) = (rows[^1], Amounts[^1], Point[^1]);
        rows.RemoveAt(rows.Count - 1);
        Amounts.RemoveAt(rows.Count);
        Point.RemoveAt(rows.Count);
    }

    /// <summary>
    /// Makes the driver of a cut that has left its basis. If it was the key, the ties are restated from the new one.
    /// </summary>
    public void Loosen(KnownCut cut)
    {
        cut.IsTight = false;
        if ((driver = rows.IndexOf(cut)) >= 0)
            return;

        var key = cut.Owner.KeyOf(cut.Cut.Commodity);
        driver = rows.IndexOf(key);
        foreach (var other in cut.Owner.Known[cut.Cut.Commodity].Where(other => other.IsTight && other != key))
            inverse.SubtractRow(rows.IndexOf(other), driver, 1);
        inverse.NegateRow(driver);
        rows[driver] = cut;
    }

    /// <summary>Adds an amount, and makes the driver of the row that holds it at zero.</summary>
    public void Add(ActiveAmount amount)
    {
        inverse.AddUnknown([.. rows.Select((row, place) => new Term(place, EntryOf(row, amount)))
            .Where(term => term.Coefficient != 0)]);
        driver = rows.Count;
        rows.Add(amount);
        Amounts.Add(amount);
        Point.Add(0);
    }

    /// <summary>Ends the path: the share is held at zero.</summary>
    public void Finish()
    {
        rows[driver] = null;
        Refresh();
    }

    /// <summary>Inverts the system afresh, and moves the point back onto its rows.</summary>
    public void Refresh()
    {
        inverse.Invert(rows.Count, TermsOf);
        double[] residuals = [.. rows.Select((row, place) =>
            LimitOf(row) - TermsOf(place).Sum(term => term.Coefficient * Point[term.Index]))];
        foreach (var (row, residual) in residuals.Index())
            Vectors.AddMultiple(CollectionsMarshal.AsSpan(Point), inverse[row], residual);
    }

    public void Release() => inverse.Release();

    private static ImmutableArray<int> PresentFor(KnownCut cut) =>
        cut.Owner.Present[cut.Cut.Commodity / cut.Owner.PerOutcome];

    private static double EntryOf(object? row, ActiveAmount amount) => row switch
    {
        CutPlayer player => player == amount.Owner ? amount.Cost : 0,
        KnownCut cut when PresentFor(cut).BinarySearch(amount.Owner.Index) >= 0 =>
            cut.RateAt(amount.Site) - cut.Owner.KeyOf(cut.Cut.Commodity).RateAt(amount.Site),
        _ => amount.Equals(row) ? 1 : 0,
    };

    private static double LimitOf(object? row) => row switch
    {
        CutPlayer player => player.Basis.Buyers[0].Budget,
        KnownCut cut => cut.Owner.KeyOf(cut.Cut.Commodity).Cut.Bare - cut.Cut.Bare,
        _ => 0,
    };

    private List<Term> TermsOf(int place)
    {
        if (rows[place] is not KnownCut cut)
        {
            double share = rows[place] switch
            {
                null => -1,
                CutPlayer player => player.Basis.Buyers[0].Budget / scale,
                _ => 0,
            };
            return NonZero(share, amount => EntryOf(rows[place], amount));
        }

        var (key, present) = (cut.Owner.KeyOf(cut.Cut.Commodity), PresentFor(cut));
        var difference = new Dictionary<int, double>();
        foreach (var (site, rate) in cut.Rates
            .Concat(key.Rates.Select(term => term with { Coefficient = -term.Coefficient })))
        {
            difference[site] = difference.GetValueOrDefault(site) + rate;
        }

        double kept = present.SelectMany(player => prior.Moves[player].Purchases)
            .Sum(bought => difference.GetValueOrDefault(bought.Arc) * bought.Amount);
        return NonZero(
            (kept + cut.Cover - key.Cover) / scale,
            amount => present.BinarySearch(amount.Owner.Index) >= 0 ? difference.GetValueOrDefault(amount.Site) : 0);
    }

    private List<Term> NonZero(double share, Func<ActiveAmount, double> entryOf) =>
        [.. Amounts.Select((amount, unknown) => new Term(unknown, amount is null ? share : entryOf(amount)))
            .Where(term => term.Coefficient != 0)];
}
