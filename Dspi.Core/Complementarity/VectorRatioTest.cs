using System.Numerics;
using System.Runtime.Intrinsics;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses.ShortestPath.Continuous;

namespace Dspi.Core.Complementarity;

/// <summary>
/// The search for blocking arcs, for up to eight players at once, with one in each lane of a vector. It prices every
/// arc of the network at the far end of the line, and shows a player only those whose slack is negative there.
/// </summary>
internal sealed class VectorRatioTest
{
    private readonly Network network;
    private readonly AgentBasis[] bases;
    private readonly AffineValue[] sharedLengths;
    private readonly Vector512<double> slacks;

    /// <summary>By network arc and lane. Not a number outside a player's corridor, so that no test passes.</summary>
    private readonly Memory<double> covers;

    /// <summary>By network node and lane.</summary>
    private readonly Memory<double> potentials;
    private readonly (int Arc, uint Lanes)[] candidates;

    public VectorRatioTest(Network network, AgentBasis[] bases, AffineValue[] sharedLengths)
    {
        (this.network, this.bases, this.sharedLengths) = (network, bases, sharedLengths);
        potentials = Vectors.Aligned(network.NodeCount);
        covers = Vectors.Aligned(network.ArcCount);
        candidates = new (int, uint)[network.ArcCount];
        var cover = covers.Span;
        cover.Fill(double.NaN);
        foreach (var (lane, player) in bases.Index())
        {
            slacks = slacks.WithElement(lane, -player.Slack);
            for (int arc = ResidualArcs.Return + 1; arc < player.Arcs.Count; arc++)
                cover[(player.Arcs.Original[arc] * Vectors.Lanes) + lane] = player.Cover[arc];
        }
    }

    /// <summary>Whether the players' corridors overlap so much that one pass beats a pass over each.</summary>
    public static bool IsWorthwhile(Network network, AgentBasis[] bases) =>
        bases.Sum(player => player.Arcs.Count) > 2 * network.ArcCount;

    /// <summary>Has each player consider the arcs that may block it before a step.</summary>
    public void Scan(AffineValue share, double step)
    {
        for (int lane = 0; lane < bases.Length; lane++)
            bases[lane].WritePotentials(step, potentials.Span[lane..], Vectors.Lanes);
        foreach (var (arc, lanes) in candidates.AsSpan(0, ListCandidates(share.At(step), step)))
        {
            for (uint left = lanes; left != 0; left &= left - 1)
            {
                var player = bases[BitOperations.TrailingZeroCount(left)];
                player.Consider(player.Find(arc));
            }
        }
    }

    private int ListCandidates(double share, double step)
    {
        var lengths = sharedLengths.AsSpan();
        var tails = network.Tails.AsSpan()[..lengths.Length];
        var heads = network.Heads.AsSpan()[..lengths.Length];
        var cover = Vectors.Of(covers.Span)[..lengths.Length];
        var potential = Vectors.Of(potentials.Span);
        var (found, limit, shares, count) = (candidates, slacks, Vector512.Create(share), 0);
        for (int arc = 0; arc < lengths.Length; arc++)
        {
            var reduced = (shares * cover[arc]) + Vector512.Create(lengths[arc].At(step))
                + (potential[tails[arc]] - potential[heads[arc]]);
            uint lanes = (uint)Vector512.LessThan(reduced, limit).ExtractMostSignificantBits();
            found[count] = (arc, lanes);
            count += lanes != 0 ? 1 : 0;
        }

        return count;
    }
}
