using Dspi.Core.Games;

namespace Dspi.Core.Sampling;

/// <summary>
/// How a random path is drawn: through a set of distinct nodes, or as a walk until it meets its target.
/// </summary>
internal enum PathDraw
{
    Subset,
    Walk,
}

/// <summary>Whether a random game's costs are any numbers from 1 to 5, or whole ones.</summary>
internal enum CostValues
{
    Real,
    Whole,
}

/// <summary>
/// The paper's random graphs: random paths from source to target are added, agent after agent, until the density is
/// reached and every agent has one. The paper does not say how a path is drawn. By default its number of inner nodes is
/// uniform, and they are distinct nodes in random order.
/// </summary>
internal sealed record RandomRecipe(int Nodes, int Agents, double Density, bool CommonCosts = false) : Recipe(Agents)
{
    /// <summary>Relative: keeps a product such as 0.1 times 90 from rounding up to one arc more.</summary>
    private const double DensityRounding = 1e-12;

    public PathDraw Paths { get; init; }

    public CostValues CostValues { get; init; }

    private long Pairs => (long)Nodes * (Nodes - 1);

    private long ArcsWanted => (long)Math.Ceiling(Density * Pairs * (1 - DensityRounding));

    public override void Check()
    {
        base.Check();
        if (Nodes < 2)
            throw new InputException("nodes", $"it is {Nodes}, but a game needs at least 2");
        if (Density is not (>= 0 and <= 1))
            throw new InputException("density", $"it is {Density}, but it must lie between 0 and 1");
        Limits.CheckSize(Nodes, ArcsWanted, 0);
        Limits.CheckSize(Nodes, Math.Max(ArcsWanted, Math.Min(Pairs, (long)Agents * Nodes / 2)), Agents);

        // Two agents can be drawn so that between them every arc is usable. One alone cannot.
        long usable = Pairs - (Agents == 1 ? UnusableArcs([(0, 1)]) : 0);
        if (ArcsWanted > usable)
        {
            throw new InputException(
                "density",
                "no path enters its source or leaves its target, "
                + $"so one agent reaches at most {(double)usable / Pairs:G4}");
        }
    }

    protected override Game Build(SeededRandom random)
    {
        (int Source, int Target)[] pairs;
        do
            pairs = [.. Enumerable.Range(0, Agents).Select(_ => DrawPair(random))];
        while (Pairs - UnusableArcs(pairs) < ArcsWanted);

        string[] names = [.. Enumerable.Range(1, Nodes).Select(node => $"{node}")];
        var network = DrawNetwork(pairs, names, random);
        ImmutableArray<double>? common = CommonCosts ? Costs() : null;
        var agents = pairs.Select((pair, player) =>
        {
            var costs = common ?? Costs();
            double budget = random.Uniform(0.1, 0.5) * costs.Aggregate(0.0, (sum, cost) => sum + cost);
            return new Agent(network, AgentName(player), names[pair.Source], names[pair.Target], budget, costs);
        });
        return new Game(network, agents, Interdiction, $"random-{Nodes}");

        ImmutableArray<double> Costs() => CostValues == CostValues.Whole
            ? [.. network.Lengths.Select(_ => 1.0 + random.Next(5))]
            : DrawCosts(random, network.ArcCount);
    }

    /// <summary>The paper's budgets would cut every source off.</summary>
    protected override double BudgetFor(Agent agent, Func<double> cheapestCuts, SeededRandom random) =>
        random.Uniform(0.1, 0.5) * cheapestCuts();

    private (int Source, int Target) DrawPair(SeededRandom random)
    {
        int source = random.Next(Nodes);
        return (source, (source + 1 + random.Next(Nodes - 1)) % Nodes);
    }

    /// <summary>The arcs that, for every agent, enter its source or leave its target.</summary>
    private long UnusableArcs((int Source, int Target)[] pairs)
    {
        var (source, target) = pairs[0];
        return Enumerable.Range(0, Nodes).Sum(node =>
            (IsUnusable(node, source) ? 1L : 0) + (node != source && IsUnusable(target, node) ? 1 : 0));

        bool IsUnusable(int from, int to) => from != to && pairs.All(pair => to == pair.Source || from == pair.Target);
    }

    private Network DrawNetwork((int Source, int Target)[] pairs, string[] names, SeededRandom random)
    {
        var builder = new NetworkBuilder();
        var present = new HashSet<long>();
        int[] inner = new int[Nodes - 2];
        for (long path = 0; path < Agents || present.Count < ArcsWanted; path++)
        {
            var (source, target) = pairs[path % Agents];
            if (Paths == PathDraw.Walk)
            {
                for (int here = source; here != target;)
                    Connect(here, here = (here + 1 + random.Next(Nodes - 1)) % Nodes);
                continue;
            }

            for (int node = 0, next = 0; node < Nodes; node++)
            {
                if (node != source && node != target)
                    inner[next++] = node;
            }

            int at = source;
            foreach (int node in random.Draw<int>(inner, random.Next(Nodes - 1)))
                Connect(at, at = node);
            Connect(at, target);
        }

        return builder.Build();

        void Connect(int from, int to)
        {
            if (present.Add(((long)from * Nodes) + to))
                DrawArc(builder, names[from], names[to], random);
        }
    }
}
