using System.Runtime.InteropServices;

namespace Dspi.Core.Games;

/// <summary>What one agent buys. Immutable; two moves with the same purchases are equal.</summary>
public sealed class Move : IEquatable<Move>
{
    /// <summary>
    /// Relative to the largest amount: one that is fading is dropped here, or damping would keep it for ever.
    /// </summary>
    private const double Faded = 1e-12;
    private const int StackRoom = 256;

    /// <summary>Makes a move of purchases in any order. Zero amounts are dropped.</summary>
    /// <exception cref="InputException">An arc repeats, or an amount is negative or not finite.</exception>
    public Move(IEnumerable<ArcAmount> purchases)
        : this(Sorted([.. purchases.Where(bought => bought.Amount != 0)]))
    {
        int previous = -1;
        foreach (var (arc, amount) in Purchases)
        {
            if (arc <= previous)
                throw new InputException($"arc number {arc}", arc < 0 ? "no such arc exists" : "it is bought twice");
            if (amount < 0 || !double.IsFinite(amount))
                throw new InputException($"arc number {arc}", $"the amount {amount} is not a positive number");
            previous = arc;
        }
    }

    private Move(ArcAmount[] sorted) => Purchases = ImmutableCollectionsMarshal.AsImmutableArray(sorted);

    /// <summary>The move that buys nothing.</summary>
    public static Move Empty { get; } = new(Array.Empty<ArcAmount>());

    /// <summary>The positive amounts, in arc order.</summary>
    public ImmutableArray<ArcAmount> Purchases { get; }

    /// <inheritdoc/>
    public bool Equals(Move? other) => other is not null && Purchases.AsSpan().SequenceEqual(other.Purchases.AsSpan());

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Move);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        var hash = new HashCode();
        foreach (var (arc, amount) in Purchases)
            hash.Add(arc + amount);
        return hash.ToHashCode();
    }

    /// <summary>A solver's move, taken on trust: distinct arcs in any order, with positive amounts.</summary>
    internal static Move Of(ReadOnlySpan<ArcAmount> purchases) => new(Sorted(purchases.ToArray()));

    /// <summary>The discrete move that buys these arcs.</summary>
    internal static Move OfArcs(IEnumerable<int> arcs) => new(arcs.Select(arc => new ArcAmount(arc, 1)));

    internal static double CostOf(ReadOnlySpan<ArcAmount> purchases, ImmutableArray<double> costs)
    {
        double cost = 0;
        foreach (var (arc, amount) in purchases)
            cost += costs[arc] * amount;
        return cost;
    }

    internal double CostAt(ImmutableArray<double> costs) => CostOf(Purchases.AsSpan(), costs);

    /// <summary>The move a share of the way to another.</summary>
    internal Move Toward(Move other, double share)
    {
        double largest = 0;
        foreach (var (_, amount) in Purchases)
            largest = amount > largest ? amount : largest;
        int count = 0, room = Purchases.Length + other.Purchases.Length;
        var blend = room <= StackRoom ? stackalloc ArcAmount[room] : new ArcAmount[room];
        foreach (var (arc, mine, theirs) in AlignWith(other))
        {
            double amount = mine + (share * (theirs - mine));
            if (amount > (theirs == 0 ? Faded * largest : 0))
                blend[count++] = new ArcAmount(arc, amount);
        }

        return new Move(blend[..count].ToArray());
    }

    /// <summary>Walks the arcs that either move buys, in order, with both amounts.</summary>
    internal Alignment AlignWith(Move other) => new(Purchases.AsSpan(), other.Purchases.AsSpan());

    private static ArcAmount[] Sorted(ArcAmount[] purchases)
    {
        int ordered = 1;
        while (ordered < purchases.Length && purchases[ordered - 1].Arc < purchases[ordered].Arc)
            ordered++;
        if (ordered < purchases.Length)
            Array.Sort(Array.ConvertAll(purchases, bought => bought.Arc), purchases);
        return purchases;
    }

    internal ref struct Alignment(ReadOnlySpan<ArcAmount> mine, ReadOnlySpan<ArcAmount> theirs)
    {
        private readonly ReadOnlySpan<ArcAmount> mine = mine;
        private readonly ReadOnlySpan<ArcAmount> theirs = theirs;
        private int nextMine;
        private int nextTheirs;

        public (int Arc, double Mine, double Theirs) Current { get; private set; }

        public readonly Alignment GetEnumerator() => this;

        public bool MoveNext()
        {
            int myArc = nextMine < mine.Length ? mine[nextMine].Arc : int.MaxValue;
            int theirArc = nextTheirs < theirs.Length ? theirs[nextTheirs].Arc : int.MaxValue;
            int arc = Math.Min(myArc, theirArc);
            if (arc == int.MaxValue)
                return false;
            Current = (
                arc, myArc == arc ? mine[nextMine++].Amount : 0, theirArc == arc ? theirs[nextTheirs++].Amount : 0);
            return true;
        }
    }
}
