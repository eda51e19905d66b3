using Dspi.Core.Games;
using Dspi.Core.Sampling;

namespace Dspi.Core.Studies;

/// <summary>
/// Agents of equal budget on a given network. Each guards a pair of nodes, drawn in proportion to its demand or else
/// uniformly, and drawn again if no path joins them.
/// </summary>
internal sealed record NetworkRecipe(StudyNetwork Base, int Agents, double Budget) : Recipe(Agents)
{
    public override void Check()
    {
        base.Check();
        Limits.CheckSize(Base.Network.NodeCount, Base.Network.ArcCount, Agents);
        if (Limits.FaultOfAmount("value", Budget) is { } fault)
            throw new InputException("budget", fault);
    }

    protected override Game Build(SeededRandom random) =>
        new(Base.Network, Enumerable.Range(0, Agents).Select(player => DrawAgent(player, random)), Interdiction,
            "network");

    protected override (string Source, string Target) DrawTrip(Network network, SeededRandom random)
    {
        var (source, target) = Base.Demands.IsEmpty ? DrawNodes(random) : DrawDemand(random);
        return (network.NodeNames[source], network.NodeNames[target]);
    }

    protected override Network Equip(Network network, SeededRandom random) => network;

    private Agent DrawAgent(int player, SeededRandom random)
    {
        var trip = DrawPlayable(Base.Network, () => DrawTrip(Base.Network, random));
        return new Agent(Base.Network, AgentName(player), trip.Sources[0], trip.Targets[0], Budget, Base.Costs);
    }

    private (int Source, int Target) DrawNodes(SeededRandom random)
    {
        return (DrawNode().Leaving, DrawNode().Arriving);

        // A zone is two nodes of one name, and counts once.
        (int Leaving, int Arriving) DrawNode()
        {
            while (true)
            {
                int node = random.Next(Base.Network.NodeCount);
                if (Base.Network.FindNode(Base.Network.NodeNames[node]) is { } found && found.Leaving == node)
                    return found;
            }
        }
    }

    private (int Source, int Target) DrawDemand(SeededRandom random)
    {
        var demands = Base.Demands;
        double drawn = random.Uniform(0, demands[^1].FlowSoFar);
        var (low, high) = (0, demands.Length - 1);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = demands[middle].FlowSoFar > drawn ? (low, middle) : (middle + 1, high);
        }

        return (demands[low].Source, demands[low].Target);
    }
}
