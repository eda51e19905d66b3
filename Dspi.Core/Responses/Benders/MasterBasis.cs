using System.Runtime.InteropServices;
using Dspi.Core.Numerics;

namespace Dspi.Core.Responses.Benders;

/// <summary>What left the basis in a pivot: a cut, or else the slack of a row that is now active.</summary>
/// <param name="Cut">The cut.</param>
/// <param name="Link">The row's link.</param>
/// <param name="MovesAmounts">False if one cut only took over its commodity's whole weight from another.</param>
internal readonly record struct Leaver(Cut? Cut, int Link, bool MovesAmounts);

/// <summary>
/// A basis of the dual of a master program, and its pivots.
/// <para>
/// The dual spreads each commodity's weight over its cuts, as a flow, and sets a price of money for each buyer. It
/// minimises the constants of the cuts plus the worth of the budgets. A link's flow is that of the cuts times their
/// rates, and <see cref="BuyerRows"/> holds it against each price.
/// </para>
/// <para>
/// The commodities' own rows are generalized upper bounds, after Dantzig and Van Slyke: each has a key cut that takes
/// whatever weight the others leave, and any other basic cut is a column as its difference from the key. So the dense
/// inverse has one row for each amount bought, however many commodities there are. The rows are perturbed, each by a
/// different amount, so that every pivot lowers the objective.
/// </para>
/// </summary>
internal sealed partial class MasterBasis
{
    private const string LostAccuracy = "the master's simplex lost its accuracy";

    /// <summary>Relative to a typical commodity's flow: about the slack that each row is given.</summary>
    private const double Perturbation = 1e-9;

    /// <summary>Relative to the fastest rate in a pivot: a slower one is rounding.</summary>
    private const double SmallestRate = 1e-9;

    private readonly Links links;
    private readonly DenseInverse inverse = new(expectedSize: 32);
    private readonly List<(int Buyer, int Link)> rows = [];

    /// <summary>The basic variables: first the prices, which have no cut, and then the cuts that are no keys.</summary>
    private readonly List<Column> columns = [];
    private readonly List<Term> terms = [];

    /// <summary>
    /// By commodity: its weight in the basis's units, and during a ratio test its columns' flow and rate.
    /// </summary>
    private readonly double[] weights;
    private readonly (double Flow, double Fall)[] ofColumns;
    private double[] values = [];
    private double[] direction = [];
    private double[] flows = [];
    private double[] rates = [];

    /// <summary>By link; all zero between uses.</summary>
    private double[] scratch = [];

    /// <summary>Sends each commodity's weight along one cut, and raises each price until that flow fits.</summary>
    /// <param name="subproblems">The commodities.</param>
    /// <param name="keys">A cut for each.</param>
    /// <param name="buyers">Who may buy.</param>
    /// <param name="most">The most of a site that one may buy.</param>
    public MasterBasis(Subproblems subproblems, Cut[] keys, IReadOnlyList<BudgetConstraint> buyers, double most)
    {
        (links, Keys, Buyers) = (subproblems.Links, keys, [.. buyers.Select(buyer => new BuyerRows(buyer, most))]);
        WeightUnit = Scale.Typical(subproblems.Weights);
        RateUnit =
            Scale.Typical(Array.ConvertAll(keys, key => key.Terms is [] ? 0 : key.Terms.Max(term => term.Coefficient)));
        weights = Array.ConvertAll(subproblems.Weights, weight => weight / WeightUnit);
        ofColumns = new (double, double)[keys.Length];
        Restart();
    }

    /// <summary>By commodity, the cut that takes the weight which its other basic cuts leave.</summary>
    public Cut[] Keys { get; }

    public BuyerRows[] Buyers { get; }

    /// <summary>By link, the sum of the buyers' amounts.</summary>
    public double[] Amounts { get; private set; } = [];

    public ReadOnlySpan<(int Buyer, int Link)> Rows => CollectionsMarshal.AsSpan(rows);

    public int LinkCount { get; private set; }

    /// <summary>By how much the pivots have lowered the objective, since this was last set.</summary>
    public double Descent { get; set; }

    public long Pivots { get; private set; }

    /// <summary>A count of the work so far, about one for each nanosecond.</summary>
    public long Work { get; private set; }

    /// <summary>The cuts that are basic and no keys.</summary>
    public IEnumerable<Cut> Others => columns.Select(column => column.Cut).OfType<Cut>();

    private double WeightUnit { get; }

    private double RateUnit { get; }

    private int Size => inverse.Size;

    /// <summary>Brings in a cut.</summary>
    /// <param name="cut">The cut.</param>
    /// <param name="violation">
    /// By how much it is below its key. The longer that lasts, the more amounts may flip.
    /// </param>
    public Leaver Enter(Cut cut, double violation)
    {
        OpenLinks();
        Array.Clear(rates, 0, LinkCount);
        AddRates(cut.Terms, 1 / RateUnit);
        AddRates(Keys[cut.Commodity].Terms, -1 / RateUnit);

        var sum = direction.AsSpan(0, inverse.Width);
        sum.Clear();
        for (int row = 0; row < rows.Count; row++)
        {
            if (rates[rows[row].Link] is var entry and not 0)
                Vectors.AddPadded(sum, inverse.Padded(row), entry);
        }

        return Pivot(cut, violation / RateUnit, out _);
    }

    /// <summary>Brings in the slack of an active row, so that its amount rests at its least or its most.</summary>
    public Leaver Release(int row, bool toMost, double violation)
    {
        var (own, link) = (Buyers[rows[row].Buyer], rows[row].Link);
        Array.Clear(rates, 0, LinkCount);
        Array.Clear(direction, 0, inverse.Width);
        Vectors.AddPadded(direction.AsSpan(0, inverse.Width), inverse.Padded(row), toMost ? -1 : 1);
        var left = Pivot(null, violation, out int slack);

        int last = Size - 1;
        inverse.RemoveRowWithSlack(row, slack);
        (rows[row], columns[slack], values[slack], values[last]) = (rows[last], columns[last], values[last], 0);
        Buyers[rows[row].Buyer].Places[rows[row].Link] = row;
        rows.RemoveAt(last);
        columns.RemoveAt(last);
        own.Places[link] = BuyerRows.Inactive;
        Rest(own, link, toMost);
        return left;
    }

    /// <summary>The squared length of the edge along which <see cref="Release"/> would move.</summary>
    public double EdgeWeight(int row) => Vectors.AddSquares(1, inverse.Padded(row));

    private Leaver Pivot(Cut? entering, double slope, out int place)
    {
        double fastest = 1;
        for (int column = Buyers.Length; column < columns.Count; column++)
        {
            if (direction[column] == 0)
                continue;
            AddRates(columns[column].Difference, -direction[column]);
            fastest = Math.Max(fastest, Math.Abs(direction[column]));
            Work += columns[column].Difference.Length;
        }

        (Pivots, Work) = (Pivots + 1, Work + 200 + (20 * Size) + (LinkCount * Buyers.Length));
        var (emptied, commodity, step) = FirstEmptied(entering?.Commodity ?? -1, SmallestRate * fastest);
        var (buyer, link) = FirstFilled(ref step, slope, SmallestRate * fastest, out bool flips);
        if (link < 0 && emptied < 0 && commodity < 0)
            throw new SolverException(LostAccuracy);

        place = link >= 0 ? Activate(buyer, link) : emptied >= 0 ? emptied : DemoteKey(commodity, entering);
        Vectors.AddPadded(values.AsSpan(0, inverse.Width), direction, -step);
        Vectors.AddPadded(flows.AsSpan(0, Vectors.CountFor(LinkCount) * Vectors.Lanes), rates, step);
        if (place < 0)
        {
            (var replaced, Keys[commodity]) = (Keys[commodity], entering!);
            return new Leaver(replaced, -1, flips);
        }

        var left = new Leaver(columns[place].Cut, link, true);
        inverse.ReplaceUnknown(place, direction);
        (columns[place], values[place]) = (entering is null ? default : ColumnOf(entering), step);
        Work += Size * Size / 4;
        return left;
    }

    /// <summary>The column, or else the commodity's key, whose flow reaches zero first.</summary>
    private (int Column, int Commodity, double Step) FirstEmptied(int entering, double smallest)
    {
        var first = (Column: -1, Commodity: -1, Step: double.MaxValue);
        var cuts = CollectionsMarshal.AsSpan(columns);
        for (int column = Buyers.Length; column < cuts.Length; column++)
        {
            ref var sums = ref ofColumns[cuts[column].Commodity];
            (sums.Flow, sums.Fall) = (sums.Flow + values[column], sums.Fall + direction[column]);
            if (direction[column] > smallest && Math.Max(0, values[column]) < direction[column] * first.Step)
                first = (column, -1, Math.Max(0, values[column]) / direction[column]);
        }

        for (int column = Buyers.Length - 1; column < cuts.Length; column++)
        {
            int commodity = column < Buyers.Length ? entering : cuts[column].Commodity;
            if (commodity < 0 || (commodity == entering && column >= Buyers.Length))
                continue;

            double flow = Math.Max(0, weights[commodity] - ofColumns[commodity].Flow);
            double fall = (commodity == entering ? 1 : 0) - ofColumns[commodity].Fall;
            if (fall > smallest && flow < fall * first.Step)
                first = (-1, commodity, flow / fall);
            ofColumns[commodity] = default;
        }

        return first;
    }

    /// <summary>
    /// The row that blocks within a step, which is then shortened to match; or no link. A row is passed, and its amount
    /// flipped to its other bound, if the objective still falls beyond it.
    /// </summary>
    private (int Buyer, int Link) FirstFilled(ref double step, double slope, double smallest, out bool flips)
    {
        var (inUse, taken) = (Vectors.CountFor(LinkCount) * Vectors.Lanes, 0.0);
        for (flips = false; ; flips = true)
        {
            var (buyer, link, reach) = (-1, -1, step);
            for (int other = 0; other < Buyers.Length; other++)
            {
                int first = Buyers[other].FirstBlocking(
                    flows.AsSpan(0, inUse), rates, (values[other], -direction[other]), smallest, ref reach);
                (buyer, link) = first >= 0 ? (other, first) : (buyer, link);
            }

            (Descent, taken) = (Descent + (slope * (reach - taken) * WeightUnit * RateUnit), reach);
            var own = Buyers[Math.Max(buyer, 0)];
            if (link < 0 || !((slope -= Math.Abs(FallOf(buyer, link)) * (own.Most[link] - own.Least[link])) > smallest))
            {
                step = reach;
                return (buyer, link);
            }

            Rest(own, link, own.Sides[link] > 0);
            Work += LinkCount;
        }
    }

    /// <summary>How fast a row's slack falls in the present pivot.</summary>
    private double FallOf(int buyer, int link) => rates[link] + (Buyers[buyer].Costs[link] * direction[buyer]);

    /// <summary>Adds a row to the basis, and returns the variable of its slack.</summary>
    private int Activate(int buyer, int link)
    {
        inverse.AddRowWithSlack(CollectionsMarshal.AsSpan(EntriesOf(buyer, link)));
        MakeRoom();
        (Buyers[buyer].Places[link], Buyers[buyer].Sides[link]) = (rows.Count, 0);
        rows.Add((buyer, link));
        columns.Add(default);
        direction.AsSpan((Size - 1)..inverse.Width).Clear();
        direction[Size - 1] = FallOf(buyer, link);
        return Size - 1;
    }

    /// <summary>
    /// Makes a commodity's key a column in the place of one of its others, and returns that; -1 if it has none.
    /// </summary>
    private int DemoteKey(int commodity, Cut? entering)
    {
        terms.Clear();
        for (int column = Buyers.Length; column < columns.Count; column++)
        {
            if (columns[column].Commodity == commodity)
                terms.Add(new Term(column, -1));
        }

        if (terms.Count == 0)
            return -1;

        int[] own = terms.Count == 1 ? [terms[0].Index] : [.. terms.Select(term => term.Index)];
        int place = own[0];
        for (int row = 0; row < Size; row++)
            TakeRest(inverse.Padded(row), 0);
        TakeRest(direction, entering?.Commodity == commodity ? 1 : 0);
        TakeRest(values, weights[commodity]);

        (var key, Keys[commodity]) = (Keys[commodity], columns[place].Cut!);
        columns[place] = new Column(key, commodity, []);
        foreach (int column in own.AsSpan(1))
            columns[column] = ColumnOf(columns[column].Cut!);
        return place;

        void TakeRest(Span<double> byColumn, double whole)
        {
            foreach (int column in own)
                whole -= byColumn[column];
            byColumn[place] = whole;
        }
    }

    private List<Term> EntriesOf(int buyer, int link)
    {
        terms.Clear();
        terms.Add(new Term(buyer, -Buyers[buyer].Costs[link]));
        var cuts = CollectionsMarshal.AsSpan(columns);
        for (int column = Buyers.Length; column < cuts.Length; column++)
        {
            foreach (var (used, entry) in cuts[column].Difference)
            {
                if (used == link)
                    terms.Add(new Term(column, entry));
            }
        }

        return terms;
    }

    private Column ColumnOf(Cut cut)
    {
        var key = Keys[cut.Commodity];
        terms.Clear();
        foreach (var (link, rate) in cut.Terms)
            scratch[link] += rate;
        foreach (var (link, rate) in key.Terms)
            scratch[link] -= rate;
        Collect(cut.Terms);
        Collect(key.Terms);
        return new Column(cut, cut.Commodity, terms.ToArray());

        void Collect(Term[] some)
        {
            foreach (var (link, _) in some)
            {
                if (scratch[link] != 0)
                    terms.Add(new Term(link, scratch[link] / RateUnit));
                scratch[link] = 0;
            }
        }
    }

    private void AddRates(Term[] added, double factor)
    {
        double[] byLink = rates;
        foreach (var (link, rate) in added)
            byLink[link] += factor * rate;
    }

    /// <summary>A basic cut, and its rates less its key's.</summary>
    private readonly record struct Column(Cut? Cut, int Commodity, Term[] Difference);
}
