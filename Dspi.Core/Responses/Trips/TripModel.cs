using Dspi.Core.Certificates.Cuts;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.Benders;

namespace Dspi.Core.Responses.Trips;

/// <summary>
/// The compact model of trips: one set of labels for each tree, none above the label before it plus what the arc
/// between them costs, and the labels at the trips' ends in the objective. An evader's labels multiply along arcs, as
/// in Pan and Morton's model. In a discrete game each label is held to what it is with every site bought, and a rise is
/// cut to what can matter below that.
/// </summary>
internal sealed class TripModel : ICompactModel
{
    private const int None = -1;

    private readonly TripSubproblems trips;
    private readonly LinearProgram program;
    private readonly CompactPurchases purchases;
    private readonly double lengthUnit;
    private readonly double weightUnit;

    /// <summary>By group and arc, the row with the amount, and the row with the cap.</summary>
    private readonly List<(int Row, int Capped)[]> arcRows = [];

    /// <summary>For a trip with a choice of ends or of giving up, the row that ties it to each end.</summary>
    private readonly Dictionary<int, int[]> endRows = [];

    public TripModel(TripSubproblems trips, LinearProgram program, CompactPurchases purchases)
    {
        (this.trips, this.program, this.purchases) = (trips, program, purchases);
        double[] all = trips.Rules.IsDiscrete ? trips.AllOpen() : [];
        lengthUnit = !trips.Rules.IsDiscrete ? purchases.Unit
            : Evades ? 1 : Scale.Typical(trips.Values(all, program.StopsBuilding)) / 16;
        weightUnit = Scale.Typical(trips.Weights);
        for (int group = 0; group < trips.GroupCount; group++)
            AddGroup(group, all);
    }

    public double Unit => lengthUnit * weightUnit;

    private bool Evades => trips.Rules.Adversary == AdversaryKind.Evader;

    public void Reload()
    {
        foreach (var ((block, tree), rows) in trips.Groups.Zip(arcRows))
        {
            trips.Enter(block);
            for (int arc = 0; arc < rows.Length; arc++)
            {
                if (rows[arc].Row != None && SiteOn(tree, arc) is >= 0 and var site)
                {
                    program.SetLimit(
                        rows[arc].Row, (trips.Costs.Numbers.Lengths[arc] + trips.Costs.Loads[site]) / lengthUnit);
                }
            }
        }
    }

    /// <summary>
    /// A tree's duals are one flow to all its ends. Each trip takes its weight of it, and stays at home with the rest.
    /// </summary>
    public ImmutableArray<WeightedReply> Evidence()
    {
        var replies = ImmutableArray.CreateBuilder<WeightedReply>();
        foreach (var ((block, tree), rows) in trips.Groups.Zip(arcRows))
        {
            var flow = new TreeFlow(
                trips.Search, tree, Array.ConvertAll(rows, on => (DualOf(on.Row), DualOf(on.Capped))),
                arc => SiteOn(tree, arc));
            foreach (var (trip, ends) in tree.Trips)
            {
                int commodity = block.First + trip;
                double weight = trips.Weights[commodity] / weightUnit, left = weight;
                foreach (var (place, end) in ends.Index())
                {
                    foreach (var (reply, share) in flow.Take(
                        end, endRows.TryGetValue(commodity, out int[]? ties) ? DualOf(ties[place]) : weight))
                    {
                        replies.Add(new WeightedReply(commodity, share, reply));
                        left -= share;
                    }
                }

                if (double.IsFinite(block.GiveUpOf(trip)) && left > 0)
                    replies.Add(new WeightedReply(commodity, left, new AdversaryReply([], [])));
            }
        }

        return replies.ToImmutable();
    }

    private double DualOf(int row) => row == None ? 0 : Math.Max(0, program.Dual(row));

    /// <summary>A passage through a junction is charged on the arc that leads on from it.</summary>
    private int SiteOn(TripTree tree, int arc) =>
        trips.Network.Sites.Kind != SiteKind.Junctions ? trips.Network.Sites.OfArc(arc)
        : tree.Roots.Contains(trips.Search.NearEnds[arc]) ? None
        : trips.Network.Sites.OfNode(trips.Search.NearEnds[arc]);

    private void AddGroup(int group, double[] allBought)
    {
        var (block, tree) = trips.Grow(group, allBought, []);
        double top = tree.Trips.Max(trip => Math.Min(
            block.GiveUpOf(trip.Trip),
            trips.Rules.IsDiscrete ? trips.Search.Labels[trips.Search.Nearest(trip.Ends)] : double.PositiveInfinity));
        double[] highest = [.. trips.Search.Labels.Select(label => trips.Rules.IsDiscrete
            ? Math.Min(label, top)
            : double.PositiveInfinity)];
        trips.Grow(group, [], []);
        double[] lowest = [.. trips.Search.Labels];

        var direct = tree.Trips.Where(trip => trip.Ends.Length == 1 && double.IsInfinity(block.GiveUpOf(trip.Trip)))
            .AggregateBy(
                trip => trip.Ends[0], 0.0,
                (sum, trip) => sum + (trips.Weights[block.First + trip.Trip] / weightUnit)).ToDictionary();
        int[] labels = [.. highest.Select((most, node) => trips.Search.Via[node] == TreeSearch.Root && lowest[node] == 0
            ? program.AddVariable(0, 0)
            : program.AddVariable(
                trips.Rules.IsDiscrete ? 0 : double.NegativeInfinity, most / lengthUnit,
                direct.GetValueOrDefault(node)))];
        foreach (var (trip, ends) in tree.Trips
            .Where(trip => trip.Ends.Length > 1 || double.IsFinite(block.GiveUpOf(trip.Trip))))
        {
            int value = program.AddVariable(
                double.NegativeInfinity, block.GiveUpOf(trip) / lengthUnit,
                trips.Weights[block.First + trip] / weightUnit);
            endRows[block.First + trip] =
                Array.ConvertAll(ends, end => program.AtMost(0, (value, 1), (labels[end], -1)));
        }

        arcRows.Add([.. Enumerable.Range(0, trips.Network.ArcCount).Select(arc =>
        {
            var (near, far) = (trips.Search.NearEnds[arc], trips.Search.FarEnds[arc]);
            var (from, to, site) = (labels[near], labels[far], SiteOn(tree, arc));
            return near == far || double.IsInfinity(lowest[near]) ? (None, None)
                : !trips.Rules.IsDiscrete ? AddContinuous(arc, site, from, to)
                : Evades ? AddEvasion(arc, site, from, to, lowest[near], highest[far])
                : AddDiscrete(arc, site, from, to, highest[far] - lowest[near]);
        })]);
    }

    private (int, int) AddContinuous(int arc, int site, int from, int to)
    {
        double length = trips.Costs.Numbers.Lengths[arc],
        cap = site < 0 ? double.PositiveInfinity : trips.Costs.Numbers.Sites.Cap(site);
        return (
            AddRow((length + (site < 0 ? 0 : trips.Costs.Loads[site])) / lengthUnit, from, 1, to, site, 1),
            double.IsFinite(cap) ? AddRow((length + cap) / lengthUnit, from, 1, to, None, 0) : None);
    }

    private (int, int) AddDiscrete(int arc, int site, int from, int to, double room)
    {
        var (length, rise) = (trips.Costs.Numbers.Lengths[arc], site < 0 ? 0 : trips.Costs.Extension(site));
        (length, rise) = site >= 0 && trips.Costs.Loads[site] > 0 ? (length + rise, 0) : (length, rise);
        return (length < room
            ? AddRow(length / lengthUnit, from, 1, to, site, Math.Min(rise, room - length) / lengthUnit)
            : None, None);
    }

    private (int, int) AddEvasion(int arc, int site, int from, int to, double lowestBefore, double highestAfter)
    {
        double sensed = trips.Costs.Numbers.EvasionsInterdicted[arc];
        double bare = trips.Costs.Loads[site] > 0 ? sensed : trips.Costs.Numbers.Evasions[arc];
        double room = highestAfter - (1 - (bare * (1 - lowestBefore)));
        double rise = trips.IsOpen(site) ? Math.Min(room, (bare - sensed) * (1 - lowestBefore)) : 0;
        return room > 0
            ? (AddRow(1 - bare, from, bare, to, site, rise),
                rise > 0 && sensed > 0 ? AddRow(1 - sensed, from, sensed, to, None, 0) : None)
            : (None, None);
    }

    private int AddRow(double limit, int from, double factor, int to, int site, double rate) => program.AtMost(
        limit,
        [(to, 1), (from, -factor),
            .. (site >= 0 && rate > 0 ? purchases.On(site) : []).Select(amount => (amount, -rate))]);
}
