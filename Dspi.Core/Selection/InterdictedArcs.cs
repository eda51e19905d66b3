using Dspi.Core.Games;
using Dspi.Core.Responses;

namespace Dspi.Core.Selection;

/// <summary>
/// The arcs that are held at a node of a search, by whomever, and the agents' values and adversaries' replies under
/// them.
/// </summary>
internal sealed class InterdictedArcs(Game game)
{
    private readonly AgentView[] views = [.. game.Agents.Select(agent => AgentView.Of(game, agent))];
    private readonly List<int>[] replies = [.. game.Agents.Select(_ => new List<int>())];
    private readonly int[] holders = new int[game.Network.Sites.Count];

    public void Add(int arc) => SetHolders(arc, holders[arc] + 1);

    public void Remove(int arc) => SetHolders(arc, holders[arc] - 1);

    /// <summary>The agents' values. The replies are kept for the cover constraints that follow.</summary>
    public double[] Measure()
    {
        double[] values = new double[views.Length];
        for (int player = 0; player < values.Length; player++)
            values[player] = views[player].ValueOf([], replies[player]);
        return values;
    }

    /// <summary>A cover constraint for each agent who would gain by reaching its floor.</summary>
    public List<CoverConstraint> CoversFor(double[] values, double[] floors)
    {
        var covers = new List<CoverConstraint>();
        for (int player = 0; player < values.Length; player++)
        {
            double enough = floors[player] * (1 - Precision.Gain - Commodity.Rounding);
            if (Precision.IsGain(values[player], floors[player]))
                covers.Add(new CoverConstraint(RisesFor(player, player + 1), enough - values[player]));
        }

        return covers;
    }

    /// <summary>The cover constraint that raises the welfare by an amount.</summary>
    public CoverConstraint CoverForWelfare(double amount) => new(RisesFor(0, views.Length), amount);

    private void SetHolders(int arc, int count)
    {
        holders[arc] = count;
        foreach (var view in views)
            view.Apply([new ArcAmount(arc, count)]);
    }

    private ArcAmount[] RisesFor(int firstPlayer, int endPlayer)
    {
        var rises = new Dictionary<int, double>();
        for (int player = firstPlayer; player < endPlayer; player++)
        {
            foreach (int arc in replies[player])
            {
                if (holders[arc] == 0 && views[player].Rise(arc) is var rise and > 0)
                    rises[arc] = rises.GetValueOrDefault(arc) + rise;
            }
        }

        return [.. rises.Select(rise => new ArcAmount(rise.Key, rise.Value)).OrderByDescending(rise => rise.Amount)];
    }
}
