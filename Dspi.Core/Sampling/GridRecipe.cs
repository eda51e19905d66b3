using Dspi.Core.Games;

namespace Dspi.Core.Sampling;

/// <summary>A square grid of two-way streets, with sources in its left quarter and targets in its right.</summary>
internal sealed record GridRecipe(int Side, int Agents, double Budget) : Recipe(Agents)
{
    public override void Check()
    {
        base.Check();
        if (Side < 2)
            throw new InputException("side", $"it is {Side}, but a grid needs at least 2");
        Limits.CheckSize((long)Side * Side, 0, 0);
        Limits.CheckSize(0, 4L * Side * (Side - 1), Agents);
        if (Limits.FaultOfAmount("value", Budget) is { } fault)
            throw new InputException("budget", fault);
    }

    protected override Game Build(SeededRandom random)
    {
        var builder = new NetworkBuilder();
        for (int row = 0; row < Side; row++)
        {
            for (int column = 0; column < Side; column++)
            {
                string here = NodeAt(row, column);
                builder.Place(here, column, row);
                if (column + 1 < Side)
                    AddStreet(here, NodeAt(row, column + 1));
                if (row + 1 < Side)
                    AddStreet(here, NodeAt(row + 1, column));
            }
        }

        var network = builder.Build();
        var agents = Enumerable.Range(0, Agents).Select(player =>
        {
            var (source, target) = DrawTrip(network, random);
            return new Agent(network, AgentName(player), source, target, Budget, DrawCosts(random, network.ArcCount));
        });
        return new Game(network, agents, Interdiction, $"grid-{Side}");

        void AddStreet(string one, string other)
        {
            DrawArc(builder, one, other, random);
            DrawArc(builder, other, one, random);
        }
    }

    protected override (string Source, string Target) DrawTrip(Network network, SeededRandom random)
    {
        int quarter = Math.Max(1, Side / 4);
        return (NodeAt(random.Next(Side), random.Next(quarter)),
            NodeAt(random.Next(Side), Side - 1 - random.Next(quarter)));
    }

    private string NodeAt(int row, int column) => $"{(row * Side) + column + 1}";
}
