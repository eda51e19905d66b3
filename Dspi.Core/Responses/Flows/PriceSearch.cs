using System.Runtime.InteropServices;
using Dspi.Core.Games;
using static Dspi.Core.Responses.Flows.FlowTree;

namespace Dspi.Core.Responses.Flows;

/// <summary>
/// Finds the price of money at which a budget is just spent against a flow, by the parametric dual network simplex.
/// <para>
/// At a price, a buyer lengthens an edge just if more flows there than the price times its width, so that is the edge's
/// knee. The least cost plus the budget's worth bounds every move, and is convex in the price. Its slope is the money
/// that the potentials leave unspent. The price moves down that slope, and the flows at the knees with it, until an
/// edge of the tree reaches the end of its stretch. That edge leaves, and the potentials shift until another can enter.
/// When the slope changes sign, a mix of the last two purchases spends the budget. Each step lowers the bound or
/// flattens the slope, unless costs tie; a count of the steps guards against that.
/// </para>
/// </summary>
internal sealed class PriceSearch(FlowSimplex simplex)
{
    /// <summary>Relative to the bound: a budget that is worth no more is as good as free.</summary>
    private const double Worthless = 1e-14;

    /// <summary>At a price of 0 the stretches below the knees would vanish.</summary>
    private const double LeastPrice = 1e-150;

    /// <summary>Relative to the widths that move: a smaller rate is what is left of their cancelling.</summary>
    private const double Cancelled = 1e-12;

    private readonly Adjacency incident = new(simplex.Potentials.Length, [.. simplex.Tails, .. simplex.Heads]);
    private readonly TreeNode[] nodes = simplex.Tree.Nodes;

    /// <summary>By node, how fast the flow on the edge above it rises with the price.</summary>
    private readonly double[] rates = new double[simplex.Potentials.Length];

    private readonly bool[] isCutOff = new bool[simplex.Potentials.Length];
    private readonly List<int> cutOff = [];
    private readonly List<int> marked = [];
    private List<(int Edge, double Added)> earlier = [];

    /// <summary>What is added to the cost of each edge. One may be listed twice, and then its amounts add up.</summary>
    public List<(int Edge, double Added)> Purchases { get; private set; } = [];

    public long Work { get; private set; }

    /// <summary>Solves the simplex, moves its price, and returns the bound. It stops at a cutoff.</summary>
    /// <exception cref="SolverException">Ties or rounding keep it from ending.</exception>
    public double Run(double budget, double cutoff, CancellationToken cancellation)
    {
        Work += simplex.Solve();
        if (double.IsInfinity(simplex.Price))
            simplex.Price = simplex.Flows.Zip(simplex.Widths, (flow, width) => flow / width).Append(LeastPrice).Max();
        var (slope, bound) = (budget - ListPurchases(), CostOfFlow() + (simplex.Price * budget));
        bool raises = slope < 0;
        for (int left = 100 * simplex.Flows.Length; slope != 0 && bound > cutoff; left--)
        {
            cancellation.ThrowIfCancellationRequested();
            double least = Math.Max(LeastPrice, Worthless * Math.Max(simplex.Price, bound / budget));
            if (!raises && !(simplex.Price > least))
                break;
            var (step, edge, rising) =
                raises ? FirstEvent(1, double.PositiveInfinity) : FirstEvent(-1, simplex.Price - least);
            if (left == 0 || double.IsInfinity(step))
                throw new SolverException("the search for the price of money did not end");
            Advance(raises ? step : -step);
            bound -= Math.Abs(slope) * step;
            if (edge == None)
                break;
            Pass(edge, rising, raises);
            (earlier, Purchases) = (Purchases, earlier);
            double next = budget - ListPurchases();
            if (raises ? next > 0 : next < 0)
            {
                Mix(next / (next - slope));
                break;
            }

            slope = next;
        }

        return bound;
    }

    /// <summary>Marks the edges that the price bears on, lists the purchases, and returns their cost.</summary>
    private double ListPurchases()
    {
        var pieces = MemoryMarshal.Cast<Piece, byte>(simplex.Pieces.AsSpan());
        double spent = 0;
        Purchases.Clear();
        marked.Clear();
        for (int edge = 0, gap; (gap = pieces[edge..].IndexOfAnyExceptInRange((byte)0, (byte)Piece.Low)) >= 0; edge++)
        {
            edge += gap;
            if (double.IsInfinity(simplex.Widths[edge]))
                continue;
            marked.Add(edge);
            double added = simplex.Pieces[edge] switch
            {
                Piece.Full => 0,
                Piece.Knee => Math.Clamp(simplex.RiseAlong(edge) - simplex.Costs[edge], 0, simplex.Rises[edge]),
                _ => simplex.Rises[edge],
            };
            spent += added * simplex.Widths[edge];
            if (added > 0)
                Purchases.Add((edge, added));
        }

        return spent;
    }

    private double CostOfFlow()
    {
        var (flows, costs, cost) = (simplex.Flows, simplex.Costs, 0.0);
        for (int edge = 0; edge < flows.Length; edge++)
            cost += flows[edge] * costs[edge];
        foreach (int edge in marked)
            cost += simplex.Pieces[edge] > Piece.Knee ? (flows[edge] - simplex.KneeOf(edge)) * simplex.Rises[edge] : 0;
        return cost;
    }

    /// <summary>The first edge that stops the price within a step, and whether its flow presses upwards.</summary>
    private (double Step, int Edge, bool Rising) FirstEvent(int sign, double step)
    {
        var (first, widest) = ((Step: step, Edge: None, Rising: false), 0.0);
        var (flows, widths, capacities) = (simplex.Flows, simplex.Widths, simplex.Capacities);
        Array.Clear(rates);
        foreach (int edge in marked)
        {
            if (simplex.Pieces[edge] != Piece.High && simplex.Pieces[edge] == Piece.Full == sign < 0)
                Consider(sign * (capacities[edge] - simplex.KneeOf(edge)), widths[edge], edge, false);
            if (simplex.Pieces[edge] != Piece.Knee)
                continue;
            widest = Math.Max(widest, widths[edge]);
            SpreadRate(edge);
        }

        for (int node = 0; node < rates.Length; node++)
        {
            int edge = nodes[node].Edge;
            if (edge == None || (rates[node] == 0 && flows[edge] == 0))
                continue;
            double rate = sign * (rates[node] = Math.Abs(rates[node]) > Cancelled * widest ? rates[node] : 0);
            bool isHigh = simplex.Pieces[edge] == Piece.High;
            if (rate > 0 || !isHigh)
                Consider(rate > 0 ? capacities[edge] - flows[edge] : flows[edge], Math.Abs(rate), edge, rate > 0);
            if (double.IsFinite(widths[edge]) && (isHigh ? -1 : 1) is var side
                && side * (rate - (sign * widths[edge])) is var closing && closing > Cancelled * widths[edge])
            {
                Consider(side * (simplex.KneeOf(edge) - flows[edge]), closing, edge, !isHigh);
            }
        }

        Work += (4L * rates.Length) + (100L * marked.Count);
        return first;

        void Consider(double room, double rate, int edge, bool rising)
        {
            if (rate > 0 && room < first.Step * rate)
                first = (Math.Max(0, room) / rate, edge, rising);
        }
    }

    /// <summary>The flow at a knee goes back from the edge's head to its tail through the tree.</summary>
    private void SpreadRate(int edge)
    {
        var (heads, width) = (simplex.Heads, simplex.Widths[edge]);
        for (int tail = simplex.Tails[edge], head = heads[edge]; tail != head;)
        {
            bool isTail = nodes[tail].Depth >= nodes[head].Depth;
            ref int node = ref isTail ? ref tail : ref head;
            rates[node] += heads[nodes[node].Edge] == node == isTail ? width : -width;
            node = nodes[node].Parent;
        }
    }

    private void Advance(double change)
    {
        var flows = simplex.Flows;
        simplex.Price += change;
        foreach (int edge in marked)
            flows[edge] = simplex.Pieces[edge] == Piece.Knee ? simplex.KneeOf(edge) : flows[edge];
        for (int node = 0; node < rates.Length; node++)
        {
            if (rates[node] != 0 && nodes[node].Edge is var edge)
                flows[edge] = Math.Clamp(flows[edge] + (change * rates[node]), 0, simplex.Capacities[edge]);
        }
    }

    /// <summary>Lets the price pass an edge: one whose knee meets its capacity, or one of the tree.</summary>
    private void Pass(int edge, bool rising, bool raises)
    {
        if (simplex.Pieces[edge] is not (Piece.Low or Piece.High))
        {
            bool isOutbid = simplex.RiseAlong(edge) >= simplex.Costs[edge] + simplex.Rises[edge];
            simplex.Flows[edge] = simplex.Capacities[edge];
            simplex.Place(edge, raises ? Piece.Full : isOutbid ? Piece.Beyond : Piece.Knee);
            return;
        }

        int top = nodes[simplex.Heads[edge]].Edge == edge ? simplex.Heads[edge] : simplex.Tails[edge];
        var stretch = simplex.Pieces[edge];
        simplex.Leave(edge, rising);
        var (entering, entersRising) = FindEntering(top, simplex.Heads[edge] == top == rising);
        if (entering == None)
        {
            simplex.Place(edge, stretch);
            throw new SolverException("rounding moved a flow that no knee drives");
        }

        var (tail, head) = (simplex.Tails[entering], simplex.Heads[entering]);
        var (inner, outer) = isCutOff[head] ? (head, tail) : (tail, head);
        simplex.Place(entering, simplex.Entered(entering, entersRising));
        simplex.Tree.Rehang(inner, outer, entering, top);
        Work += 6 * simplex.Reprice(inner);
    }

    /// <summary>The edge that first stops the potentials of a subtree as they rise, or fall.</summary>
    private (int Edge, bool Rising) FindEntering(int top, bool lifts)
    {
        cutOff.ForEach(node => isCutOff[node] = false);
        cutOff.Clear();
        for (int node = top; node != None; node = simplex.Tree.After(node, top))
        {
            isCutOff[node] = true;
            cutOff.Add(node);
        }

        var (best, least, count) = ((Edge: None, Rising: false), double.PositiveInfinity, simplex.Tails.Length);
        foreach (int node in cutOff)
        {
            foreach (int end in incident[node])
            {
                var (edge, far) = end < count ? (end, simplex.Heads[end]) : (end - count, simplex.Tails[end - count]);
                if (!isCutOff[far] && simplex.SlackOf(edge, end >= count == lifts) is var slack && slack < least)
                    (best, least) = ((edge, end >= count == lifts), slack);
            }
        }

        return best;
    }

    private void Mix(double earlierShare)
    {
        foreach (ref var purchase in CollectionsMarshal.AsSpan(Purchases))
            purchase.Added *= 1 - earlierShare;
        Purchases.AddRange(earlier.Select(purchase => (purchase.Edge, purchase.Added * earlierShare)));
    }
}
