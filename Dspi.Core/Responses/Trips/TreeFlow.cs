using Dspi.Core.Certificates.Cuts;

namespace Dspi.Core.Responses.Trips;

/// <summary>Splits a flow from a tree's roots into paths, the form in which the checker takes it.</summary>
/// <param name="search">Which way the tree runs.</param>
/// <param name="tree">The tree.</param>
/// <param name="left">By arc, the flow that pays its amount, and the flow that pays its cap.</param>
/// <param name="siteOn">The site that an arc is charged.</param>
internal sealed class TreeFlow(
    TreeSearch search, TripTree tree, (double Open, double Capped)[] left, Func<int, int> siteOn)
{
    /// <summary>
    /// Takes up to an amount off the flow that ends at a node. Cycles and rounding residue are left out.
    /// </summary>
    public IEnumerable<(AdversaryReply Reply, double Amount)> Take(int end, double wanted)
    {
        var (walk, visited) = (new List<int>(), new List<int> { end });
        while (wanted > 0)
        {
            if (tree.Roots.Contains(visited[^1]))
            {
                var reply = new AdversaryReply(
                    [.. search.IsBackward ? walk : walk.AsEnumerable().Reverse()],
                    [.. walk.Where(arc => left[arc].Open <= 0).Select(siteOn)]);
                double taken = Drain(walk, visited, 0, wanted);
                wanted -= taken;
                yield return (reply, taken);
                continue;
            }

            int[] carrying = [.. search.Inward[visited[^1]].ToArray().Where(arc => FlowOn(arc) > 0)];
            if (carrying.Length == 0 && walk.Count == 0)
                yield break;

            walk.AddRange(carrying.Length > 0 ? [carrying.MaxBy(FlowOn)] : []);
            int start = carrying.Length > 0 ? visited.IndexOf(search.NearEnds[walk[^1]]) : walk.Count - 1;
            if (start >= 0)
                Drain(walk, visited, start, double.PositiveInfinity);
            else
                visited.Add(search.NearEnds[walk[^1]]);
        }
    }

    private ref double Carrier(int arc) => ref left[arc].Open > 0 ? ref left[arc].Open : ref left[arc].Capped;

    private double FlowOn(int arc) => Carrier(arc);

    /// <summary>Takes what the end of a walk carries off it, and steps back to where that end began.</summary>
    private double Drain(List<int> walk, List<int> visited, int start, double most)
    {
        double amount = Math.Min(most, walk.Skip(start).Min(FlowOn));
        foreach (int arc in walk.Skip(start))
            Carrier(arc) -= amount;
        walk.RemoveRange(start, walk.Count - start);
        visited.RemoveRange(start + 1, visited.Count - start - 1);
        return amount;
    }
}
