using Dspi.Core.Numerics;
using Dspi.Core.Numerics.Sparse;

namespace Dspi.Core.Responses.ShortestPath.Interior;

/// <summary>
/// Newton's equations for a <see cref="PlanProgram"/> at a point whose pairs are all positive.
/// <para>
/// Given the steps in the potentials and prices, those of a link's pairs follow from the link alone. A passage yields
/// flow at the rate w = flow / slack as its slack shrinks, and an offer yields amount at u = amount / loss. So the
/// link's load answers a passage's rise by w Σu / (1 + Σw Σu). What is left is a sparse system: flow is conserved at
/// each node, and each budget is met. The rates come to span twenty orders of magnitude, so no sum is formed here by
/// taking a term from a larger one.
/// </para>
/// </summary>
internal sealed class NewtonSystem(PlanProgram program, PlanPoint point)
{
    /// <summary>Relative: what is added to the diagonal, so that rounding leaves no pivot at zero.</summary>
    private const double Regularization = 1e-14;

    /// <summary>An offer that yielded faster would spend the rounding of its loss, where buyers tie.</summary>
    private const double HighestRate = 1e7;

    /// <summary>The links that one thread takes at a time.</summary>
    private const int Chunk = 4096;

    private readonly Passage[] passages = program.Passages;
    private readonly Offer[] offers = program.Offers;

    /// <summary>By pair, w or u.</summary>
    private readonly double[] rates = new double[program.FirstBuyerPair];

    /// <summary>By pair, the error in the equation that defines a slack or a loss.</summary>
    private readonly double[] errors = new double[program.FirstBuyerPair];

    /// <summary>The errors in the conservation of flow and in the budgets.</summary>
    private readonly double[] imbalances = new double[program.Factors.Size];

    /// <summary>Takes the point as it now is.</summary>
    public void Factor(CancellationToken cancellation)
    {
        Array.Clear(imbalances);
        Array.ForEach(program.Targets, target => imbalances[target] = 1);
        program.Budgets.CopyTo(imbalances, program.FirstPrice);
        SubtractUse(point, imbalances);
        ForEachLink(Measure);
        var buyers = Enumerable.Range(program.FirstBuyerPair, program.Budgets.Length);
        double[] kept = [.. buyers.Select(pair => -point.Primal[pair] / point.Dual[pair])];
        program.Factors.Factor(AddEntries, kept, cancellation);
    }

    /// <summary>Finds the step that mends the linear equations, and changes each pair's product by so much.</summary>
    public void Solve(double[] changes, PlanPoint step)
    {
        Array.Clear(step.Potentials);
        Follow(changes, step);
        imbalances.CopyTo(step.Potentials, 0);
        SubtractUse(step, step.Potentials);
        program.Factors.Solve(step.Potentials);
        Follow(changes, step);
    }

    private void ForEachLink(Action<int> work) => Cores.ForInChunks(program.Arcs.Length, Chunk, work);

    /// <summary>Subtracts the net flow into each node, and the money that is spent or kept.</summary>
    private void SubtractUse(PlanPoint from, double[] left)
    {
        for (int pair = 0; pair < passages.Length; pair++)
        {
            left[passages[pair].Head] -= from.Dual[pair];
            if (passages[pair].Tail != PlanProgram.Source)
                left[passages[pair].Tail] += from.Dual[pair];
        }

        var money = left.AsSpan(program.FirstPrice);
        for (int offer = 0; offer < offers.Length; offer++)
            money[offers[offer].Buyer] -= offers[offer].Cost * from.Primal[passages.Length + offer];
        Vectors.AddMultiple(money, from.Primal.AsSpan(program.FirstBuyerPair), -1);
    }

    private void Measure(int link)
    {
        var ((first, end), (offer, endOffer)) = (program.PassagesOn(link), program.OffersOn(link));
        var (length, flow) = (program.Lengths[link], Sum(point.Dual.AsSpan(first..end)));
        for (int pair = passages.Length + offer; offer < endOffer; offer++, pair++)
        {
            rates[pair] = point.Primal[pair] / (point.Dual[pair] + (point.Primal[pair] / HighestRate));
            errors[pair] = CostAt(offer, point) + offers[offer].Toll - flow - point.Dual[pair];
            length += point.Primal[pair];
        }

        for (int pair = first; pair < end; pair++)
        {
            rates[pair] = point.Dual[pair] / point.Primal[pair];
            errors[pair] = length - point.RiseAlong(passages[pair]) - point.Primal[pair];
        }
    }

    private void AddEntries(int link, DenseFront front, (int Tail, int Head, int Border) places)
    {
        var ((first, end), (firstOffer, endOffer)) = (program.PassagesOn(link), program.OffersOn(link));
        var bids = offers.AsSpan(firstOffer..endOffer);
        ReadOnlySpan<double> w = rates.AsSpan(first..end), u = rates.AsSpan(passages.Length + firstOffer, bids.Length);
        var (flowRate, amountRate) = (Sum(w), Sum(u));
        double share = 1 / (1 + (flowRate * amountRate));
        for (int row = 0; row < w.Length; row++)
        {
            var (tail, head) = PlacesOf(first + row);
            double own = w[row] * share * (1 + (amountRate * SumWithout(w, row)));
            AddAcross(head, tail, head, own);
            front.Add(head, head, own * Regularization);
            if (tail != PlanProgram.Source)
                front.Add(tail, tail, own * (1 + Regularization));
            for (int column = 0; column < row && !bids.IsEmpty; column++)
            {
                var (otherTail, otherHead) = PlacesOf(first + column);
                double entry = w[row] * share * w[column] * amountRate;
                AddAcross(otherHead, tail, head, -entry);
                if (otherTail != PlanProgram.Source)
                    AddAcross(otherTail, tail, head, entry);
            }

            for (int bid = 0; bid < bids.Length; bid++)
                AddAcross(places.Border + bids[bid].Buyer, tail, head, w[row] * share * u[bid] * bids[bid].Cost);
        }

        for (int row = 0; row < bids.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double answer = row == column ? -1 - (flowRate * SumWithout(u, row)) : flowRate * u[column];
                front.Add(
                    places.Border + bids[row].Buyer, places.Border + bids[column].Buyer,
                    bids[row].Cost * bids[column].Cost * u[row] * share * answer);
            }
        }

        (int Tail, int Head) PlacesOf(int pair) => (
            passages[pair].Tail is var tail and not PlanProgram.Source
                ? places.Tail + tail - program.Ends[link].Tail
                : PlanProgram.Source,
            places.Head + passages[pair].Head - program.Ends[link].Head);

        void AddAcross(int row, int tail, int head, double entry)
        {
            front.Add(row, head, entry);
            if (tail != PlanProgram.Source)
                front.Add(row, tail, -entry);
        }
    }

    /// <summary>Finds the steps of all pairs from those of the potentials and prices.</summary>
    private void Follow(double[] changes, PlanPoint step)
    {
        for (int buyer = 0, pair = program.FirstBuyerPair; pair < changes.Length; buyer++, pair++)
        {
            step.Dual[pair] = step.Potentials[program.FirstPrice + buyer];
            step.Primal[pair] = (changes[pair] - (point.Primal[pair] * step.Dual[pair])) / point.Dual[pair];
        }

        ForEachLink(link => Follow(link, changes, step));
    }

    /// <summary>All is told from the passage and the offer that yield most, lest rounding spoil them.</summary>
    private void Follow(int link, double[] changes, PlanPoint step)
    {
        var ((first, end), (firstOffer, endOffer)) = (program.PassagesOn(link), program.OffersOn(link));
        var (primal, dual, before) = (step.Primal, step.Dual, point.Primal);
        var (amountRate, bought, buyer) = (0.0, 0.0, passages.Length + firstOffer);
        for (int offer = firstOffer, pair = buyer; offer < endOffer; offer++, pair++)
        {
            dual[pair] = CostAt(offer, step) + errors[pair];
            bought += primal[pair] = rates[pair] * ((changes[pair] / before[pair]) - dual[pair]);
            (amountRate, buyer) = (amountRate + rates[pair], rates[pair] > rates[buyer] ? pair : buyer);
        }

        int leader = first;
        for (int pair = first; pair < end; pair++)
        {
            primal[pair] = step.RiseAlong(passages[pair]) - errors[pair];
            leader = rates[pair] > rates[leader] ? pair : leader;
        }

        var (rise, flowRate, drawn, flow) = (primal[leader], 0.0, 0.0, 0.0);
        for (int pair = first; pair < end; pair++)
        {
            drawn += dual[pair] = (changes[pair] / before[pair]) + (rates[pair] * (primal[pair] -= rise));
            flowRate += rates[pair];
        }

        double slack = (bought - rise + (amountRate * drawn)) / (1 + (amountRate * flowRate)), load = rise + slack;
        for (int pair = first; pair < end; pair++)
        {
            primal[pair] = slack - primal[pair];
            flow += dual[pair] -= rates[pair] * slack;
        }

        for (int pair = passages.Length + firstOffer; pair < passages.Length + endOffer; pair++)
        {
            load -= primal[pair] += rates[pair] * flow;
            dual[pair] -= flow;
        }

        if (firstOffer < endOffer && rates[buyer] > 1)
            dual[buyer] = (changes[buyer] - (point.Dual[buyer] * (primal[buyer] += load))) / before[buyer];
    }

    private double CostAt(int offer, PlanPoint prices) =>
        offers[offer].Cost * prices.Dual[program.FirstBuyerPair + offers[offer].Buyer];

    private static double SumWithout(ReadOnlySpan<double> numbers, int skipped) =>
        Sum(numbers[..skipped]) + Sum(numbers[(skipped + 1)..]);

    private static double Sum(ReadOnlySpan<double> numbers)
    {
        double sum = 0;
        foreach (double number in numbers)
            sum += number;
        return sum;
    }
}
