using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Discrete;

namespace Dspi.Core.Selection;

/// <summary>
/// What every wanted equilibrium below a node must add to some paths, and the arcs that can add to them.
/// </summary>
/// <param name="Rises">What each such arc would add, the largest first.</param>
/// <param name="Amount">What they must add together.</param>
internal sealed record Need(ArcAmount[] Rises, double Amount);

/// <summary>
/// The arcs that are held at a node of a search, by whomever, and the agents' values and paths under them.
/// </summary>
internal sealed class Holdings
{
    private readonly Game game;
    private readonly PathSearch search;
    private readonly double[][] toTarget;
    private readonly double[] lengths;
    private readonly int[] holders;
    private readonly List<int>[] paths;

    public Holdings(Game game)
    {
        (this.game, search) = (game, new PathSearch(game.Network));
        (lengths, holders) = ([.. game.Network.Lengths], new int[game.Network.ArcCount]);
        toTarget = [.. game.Agents.Select(agent => search.DistancesTo(agent.Target, lengths))];
        paths = [.. game.Agents.Select(_ => new List<int>())];
    }

    public void Add(int arc) => SetHolders(arc, holders[arc] + 1);

    public void Remove(int arc) => SetHolders(arc, holders[arc] - 1);

    /// <summary>The agents' values. Their paths are kept for the needs that follow.</summary>
    public double[] Measure()
    {
        double[] values = new double[paths.Length];
        for (int seat = 0; seat < values.Length; seat++)
        {
            var agent = game.Agents[seat];
            values[seat] = search.Shortest(agent.Source, agent.Target, lengths, toTarget[seat], paths[seat]);
        }

        return values;
    }

    /// <summary>A need for each agent who would gain by reaching its floor.</summary>
    public List<Need> NeedsFor(double[] values, double[] floors)
    {
        var needs = new List<Need>();
        for (int seat = 0; seat < values.Length; seat++)
        {
            double enough = floors[seat] * (1 - Precision.Gain - Route.Rounding);
            if (Precision.IsGain(values[seat], floors[seat]))
                needs.Add(new Need(RisesOn(paths.AsSpan(seat, 1)), enough - values[seat]));
        }

        return needs;
    }

    /// <summary>The need to raise the welfare by an amount.</summary>
    public Need NeedForWelfare(double amount) => new(RisesOn(paths), amount);

    private void SetHolders(int arc, int count)
    {
        holders[arc] = count;
        lengths[arc] = game.Network.Lengths[arc] + (count > 0 ? game.Network.Extensions[arc] : 0);
    }

    private ArcAmount[] RisesOn(ReadOnlySpan<List<int>> some)
    {
        var rises = new Dictionary<int, double>();
        foreach (var path in some)
        {
            foreach (int arc in path)
            {
                if (holders[arc] == 0 && game.Network.Extensions[arc] > 0)
                    rises[arc] = rises.GetValueOrDefault(arc) + game.Network.Extensions[arc];
            }
        }

        return [.. rises.Select(rise => new ArcAmount(rise.Key, rise.Value)).OrderByDescending(rise => rise.Amount)];
    }
}
