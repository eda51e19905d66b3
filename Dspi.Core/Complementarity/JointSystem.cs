using System.Runtime.InteropServices;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath.Continuous;

namespace Dspi.Core.Complementarity;

/// <summary>
/// The equations that tie the players' flow bases together, with one row for each unknown:
/// <list type="bullet">
/// <item>the share of the cover that is left, whose row only fixes the direction of travel;</item>
/// <item>each player's value, whose row is its budget;</item>
/// <item>each purchase, whose row says that it equals its arc's reduced cost under the others' purchases.</item>
/// </list>
/// Without the first row they leave a line, and the first column of the inverse is its direction.
/// </summary>
internal sealed class JointSystem
{
    /// <summary>The number of the share among the unknowns, and of the row that drives the line.</summary>
    public const int Share = 0;

    private readonly AgentBasis[] bases;
    private readonly double lengthScale;
    private readonly DenseInverse inverse = new(expectedSize: 128);
    private readonly List<Purchase> purchases = [];
    private readonly List<double> point;

    /// <summary>By network arc, the first of its purchases, which leads to the others.</summary>
    private readonly Purchase?[] purchasesOn;
    private readonly Purchase?[][] purchaseOf;
    private readonly List<Term> terms = [];
    private readonly List<Term> cycle = [];

    /// <param name="bases">The players, each with one saturated arc.</param>
    /// <param name="arcCount">The arcs of the network.</param>
    /// <param name="lengthScale">The share is measured in this unit, so that all unknowns are lengths.</param>
    public JointSystem(AgentBasis[] bases, int arcCount, double lengthScale)
    {
        (this.bases, this.lengthScale) = (bases, lengthScale);
        purchaseOf = [.. bases.Select(player => new Purchase?[player.Arcs.Count])];
        purchasesOn = new Purchase?[arcCount];
        point = [lengthScale, .. bases.Select(player => player.StartingValue)];
        foreach (var (index, player) in bases.Index())
            Add(index, player.Arcs.Saturated[0]);
        Invert(new Term(Share, -1));
    }

    /// <summary>The unknowns at the start of the line.</summary>
    public Span<double> Point => CollectionsMarshal.AsSpan(point);

    public ReadOnlySpan<double> Direction => inverse[Share];

    public ReadOnlySpan<Purchase> Purchases => CollectionsMarshal.AsSpan(purchases);

    private int FirstPurchase => 1 + bases.Length;

    public static int ValueOf(int player) => 1 + player;

    /// <summary>The unknown for what a player buys on a saturated arc.</summary>
    public int AmountOf(int player, int arc) => purchaseOf[player][arc]!.Index;

    /// <summary>Subtracts from the unknowns what would have caused this error in a row.</summary>
    public void Correct(Span<double> unknowns, int row, double error) =>
        Vectors.AddMultiple(unknowns, inverse[row], -error);

    public void Release() => inverse.Release();

    /// <summary>Computes the inverse afresh, with the line's direction fixed by one term.</summary>
    public void Invert(Term drive) => inverse.Invert(point.Count, row =>
    {
        terms.Clear();
        if (row == Share)
            terms.Add(drive);
        else if (row < FirstPurchase)
            ListBudget(row - ValueOf(0));
        else
            ListPurchase(purchases[row - FirstPurchase]);
        return terms;
    });

    /// <summary>
    /// Pivots a player's flow on the arc that blocks the line. Then the reduced cost of the arc that leaves the tree
    /// drives the next line. Returns false if that is the same line: most pivots only exchange tree arcs without flow.
    /// </summary>
    /// <param name="index">The player.</param>
    /// <param name="entering">The arc that blocks.</param>
    /// <param name="step">The unknowns' change up to the block, applied to the point if the line turns.</param>
    /// <param name="direction">The direction that the step is measured in.</param>
    public bool Pivot(int index, int entering, double step, ReadOnlySpan<double> direction)
    {
        var player = bases[index];
        var dropped = purchaseOf[index][entering];
        int enteringSide = player.Arcs.Reversed[entering];
        player.ListCycle(entering, cycle);
        int leaving = player.Pivot(entering);
        bool saturates = player.Arcs.Reversed[leaving] == 1;
        if (dropped is null && !saturates && !AnyPurchaseCrosses(player))
            return false;

        Vectors.AddMultiple(Point, direction, step);
        DriveBy(index, dropped);

        // The potentials of the rehung nodes have moved by the entering arc's reduced cost, one way or the other.
        int shift = player.Arcs.Reversed[entering] == enteringSide ? 1 : -1;
        foreach (int arc in player.Arcs.Saturated)
        {
            if (arc != leaving && player.Crossing(arc) is var crossing and not 0)
                inverse.SubtractRow(AmountOf(index, arc), Share, shift * crossing);
        }

        // The leaving arc closes the same cycle backwards.
        if (saturates)
            Buy(index, leaving);
        else
            inverse.NegateRow(Share);
        return true;
    }

    private static bool AnyPurchaseCrosses(AgentBasis player)
    {
        foreach (int arc in player.Arcs.Saturated)
        {
            if (player.Crossing(arc) != 0)
                return true;
        }

        return false;
    }

    /// <summary>
    /// Makes the driving row the reduced cost of the listed cycle, and drops the purchase that it was.
    /// </summary>
    private void DriveBy(int player, Purchase? dropped)
    {
        terms.Clear();
        if (dropped is null)
        {
            ListReducedCost(player, 1);
            inverse.ReplaceRow(Share, terms);
            return;
        }

        terms.Add(new Term(dropped.Index, 1));
        inverse.ReplaceRow(Share, terms);
        inverse.SwapRows(Share, dropped.Index);
        inverse.RemoveUnknown(dropped.Index);
        inverse.NegateRow(Share);
        Remove(dropped);
    }

    /// <summary>Adds a purchase. The driving row becomes its row, and its amount drives the line.</summary>
    private void Buy(int buyer, int arc)
    {
        terms.Clear();
        terms.Add(new Term(Share, 1));
        terms.Add(new Term(ValueOf(buyer), bases[buyer].CostOf(arc)));
        for (int index = 0; index < bases.Length; index++)
        {
            var other = bases[index];
            int same = index == buyer ? -1 : other.Find(bases[buyer].Arcs.Original[arc]);
            if (same >= 0 && purchaseOf[index][same] is { } rival)
                terms.Add(new Term(rival.Index, 1));
            if (same < 0 || !other.MarkBelow(same))
                continue;
            foreach (int bought in other.Arcs.Saturated)
            {
                if (other.Crossing(bought) is var crossing and not 0)
                    terms.Add(new Term(AmountOf(index, bought), -other.Arcs.Sign(same) * crossing));
            }
        }

        inverse.AddUnknown(terms);
        inverse.SwapRows(Share, point.Count);
        Add(buyer, arc);
    }

    private void ListBudget(int index)
    {
        var player = bases[index];
        terms.Add(new Term(Share, player.Agent.Budget / lengthScale));
        foreach (int arc in player.Arcs.Saturated)
            terms.Add(new Term(AmountOf(index, arc), player.CostOf(arc)));
    }

    private void ListPurchase(Purchase purchase)
    {
        terms.Add(new Term(purchase.Index, 1));
        bases[purchase.Player].ListCycle(purchase.Arc, cycle);
        ListReducedCost(purchase.Player, -1);
    }

    /// <summary>Lists a multiple of the listed cycle's length, in terms of the unknowns.</summary>
    private void ListReducedCost(int index, int factor)
    {
        var player = bases[index];
        double cover = 0;
        foreach (var (arc, sign) in cycle)
        {
            cover += sign * player.Cover[arc];
            if (arc == ResidualArcs.Return)
            {
                terms.Add(new Term(ValueOf(index), -factor * sign));
                continue;
            }

            for (var bought = purchasesOn[player.Arcs.Original[arc]]; bought is not null; bought = bought.Next)
            {
                if (bought.Player != index)
                    terms.Add(new Term(bought.Index, factor * sign));
            }
        }

        terms.Add(new Term(Share, factor * cover / lengthScale));
    }

    private void Add(int player, int arc)
    {
        var purchase = new Purchase(player, bases[player], arc) { Index = point.Count };
        point.Add(0);
        purchases.Add(purchaseOf[player][arc] = purchase);
        if (purchase.NetworkArc >= 0)
            (purchase.Next, purchasesOn[purchase.NetworkArc]) = (purchasesOn[purchase.NetworkArc], purchase);
    }

    private void Remove(Purchase purchase)
    {
        var last = purchases[^1];
        point[last.Index = purchase.Index] = point[^1];
        purchases[purchase.Index - FirstPurchase] = last;
        point.RemoveAt(point.Count - 1);
        purchases.RemoveAt(purchases.Count - 1);
        purchaseOf[purchase.Player][purchase.Arc] = null;
        if (purchase.NetworkArc < 0)
            return;
        ref var link = ref purchasesOn[purchase.NetworkArc];
        while (link != purchase)
            link = ref link!.Next;
        link = purchase.Next;
    }
}
