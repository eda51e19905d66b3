using Dspi.Core.Games;

namespace Dspi.Core.Sampling;

/// <summary>
/// The paper's ladder: rungs cost 1, rails cost 1 + ε, and agent f guards the way to the foot of rung f + 1.
/// </summary>
internal sealed record LadderRecipe(int Agents, double Epsilon = 2) : Recipe(Agents)
{
    public override void Check()
    {
        base.Check();
        if (Adversary != AdversaryKind.ShortestPath)
        {
            throw new InputException(
                "adversary", "the ladder is the paper's, against a shortest path; use random or grid");
        }

        Limits.CheckSize(2L * (Agents + 1L), (3L * Agents) + 1, Agents);
        if (Limits.FaultOfAmount("value", Epsilon) is { } fault)
            throw new InputException("epsilon", fault);
    }

    protected override Game Build(SeededRandom random)
    {
        var builder = new NetworkBuilder();
        var costs = ImmutableArray.CreateBuilder<double>();
        for (int i = 1; i <= Agents; i++)
            Add($"a{i}", $"a{i + 1}", 1 + Epsilon);
        for (int i = 1; i <= Agents + 1; i++)
        {
            Add($"a{i}", $"b{i}", 1);
            builder.Place($"a{i}", i, 1);
            builder.Place($"b{i}", i, 0);
        }

        for (int i = 1; i <= Agents; i++)
            Add($"b{i}", $"b{i + 1}", 1 + Epsilon);

        var (network, shared) = (builder.Build(), costs.ToImmutable());
        var agents = Enumerable.Range(0, Agents)
            .Select(player => new Agent(network, AgentName(player), "a1", $"b{player + 2}", 1, shared));
        return new Game(network, agents, Interdiction, $"ladder-{Agents}");

        void Add(string from, string to, double cost)
        {
            builder.AddArc(from, to, 0, Interdiction == InterdictionKind.Discrete ? 1 : 0);
            costs.Add(cost);
        }
    }
}
