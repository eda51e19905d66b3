using System.Runtime.InteropServices;
using Dspi.Core.Games;

namespace Dspi.Core.Sampling;

/// <summary>A family of games. The order of a recipe's draws is fixed for good: stored studies depend on it.</summary>
/// <param name="Agents">The number of agents.</param>
internal abstract record Recipe(int Agents)
{
    /// <summary>The draws of a pair of nodes after which there is taken to be none that a path joins.</summary>
    private const int MostDraws = 10_000;

    /// <summary>
    /// What the paper's games lack is drawn from streams of its own, so that their draws stay the same.
    /// </summary>
    private enum Stream
    {
        Trips = 1,
        Evasions,
        Budgets,
        Capacities,
    }

    public InterdictionKind Interdiction { get; init; }

    public AdversaryKind Adversary { get; init; }

    /// <summary>Each has a weight of 1.</summary>
    public int TripsPerAgent { get; init; } = 1;

    /// <summary>Whether <see cref="Build"/> gives all that was asked for.</summary>
    protected virtual bool IsWhole => Adversary == AdversaryKind.ShortestPath && TripsPerAgent == 1;

    /// <summary>Refuses settings that give no game, or too large a one, without building anything.</summary>
    public virtual void Check()
    {
        if (Agents < 1)
            throw new InputException("agents", $"it is {Agents}, but a game needs at least 1");
        if (TripsPerAgent < 1)
            throw new InputException("tripsPerAgent", $"it is {TripsPerAgent}, but an agent needs at least 1");
        Limits.CheckTrips(TripsPerAgent, Agents);
    }

    public Game Generate(long seed)
    {
        Check();
        var game = Build(new SeededRandom(seed));
        return IsWhole ? game : Widen(game, seed);
    }

    /// <summary>Draws ends until they make a trip that can play.</summary>
    protected static Trip DrawPlayable(Network network, Func<(string Source, string Target)> draw)
    {
        string? fault = null;
        for (int tries = 0; tries < MostDraws; tries++)
        {
            var (source, target) = draw();
            ImmutableArray<int>[] ends =
                [[network.FindNode(source)!.Value.Leaving], [network.FindNode(target)!.Value.Arriving]];
            var usual = network.HasClosures ? GiveUp.WithClosures : null;
            var entry = new TripEntry(0, 1, 1, usual?.Amount ?? double.PositiveInfinity, usual is not null);
            var trip = new TripsAdversary(AdversaryKind.ShortestPath, [.. ends], [entry], []);
            if ((fault = TripFaults.First(trip, network, out _)?.Fault) is null)
                return new Trip(source, target);
        }

        throw new InputException(
            "network", $"none of {MostDraws:N0} drawn agents could play; as for the last, {fault}");
    }

    protected static string AgentName(int player) => $"agent-{player + 1}";

    /// <summary>The paper's range for lengths and costs, which extensions share.</summary>
    protected static double DrawMagnitude(SeededRandom random) => random.Uniform(1, 5);

    protected static ImmutableArray<double> DrawCosts(SeededRandom random, int arcCount)
    {
        double[] costs = new double[arcCount];
        for (int arc = 0; arc < arcCount; arc++)
            costs[arc] = DrawMagnitude(random);
        return ImmutableCollectionsMarshal.AsImmutableArray(costs);
    }

    /// <summary>
    /// Adds an arc of random length. Its extension is always drawn, so both kinds of game share a network.
    /// </summary>
    protected void DrawArc(NetworkBuilder builder, string from, string to, SeededRandom random)
    {
        double length = DrawMagnitude(random), extension = DrawMagnitude(random);
        builder.AddArc(from, to, length, Interdiction == InterdictionKind.Discrete ? extension : 0);
    }

    /// <summary>The paper's game: one trip for each agent, by its shortest path.</summary>
    protected abstract Game Build(SeededRandom random);

    /// <summary>
    /// The names of the ends of a further trip, which a path need not join. By default any two nodes.
    /// </summary>
    protected virtual (string Source, string Target) DrawTrip(Network network, SeededRandom random) =>
        (network.NodeNames[random.Next(network.NodeCount)], network.NodeNames[random.Next(network.NodeCount)]);

    /// <summary>
    /// An agent's budget against another adversary than the paper's, given what its cheapest cuts cost it.
    /// </summary>
    protected virtual double BudgetFor(Agent agent, Func<double> cheapestCuts, SeededRandom random) => agent.Budget;

    /// <summary>
    /// The network with what the adversary needs: capacities, or chances of evasion that a sensor halves.
    /// </summary>
    protected virtual Network Equip(Network network, SeededRandom random)
    {
        if (Adversary != AdversaryKind.Evader)
            return network.WithCapacities([.. network.Lengths.Select(_ => DrawMagnitude(random))]);

        double[] evasions = [.. network.Lengths.Select(_ => random.Uniform(0.5, 1))];
        return network.WithEvasions(evasions, evasions.Select(chance => chance / 2));
    }

    private static double FlowOf(Network network, ImmutableArray<double> capacities, Trip trip) => PlainMaxFlow.Between(
        network, capacities, [network.FindNode(trip.Sources[0])!.Value.Leaving],
        [network.FindNode(trip.Targets[0])!.Value.Arriving]);

    /// <summary>It ships half of its untouched maximum flow, or one unit where that is infinite.</summary>
    private static Shipment ShipmentOf(Network network, Trip trip)
    {
        ImmutableArray<double> capacities = [.. Enumerable.Range(0, network.ArcCount)
            .Select(arc => Math.Min(network.CapacityOf(arc), Limits.LargestNumber))];
        double amount = FlowOf(network, capacities, trip) is < Limits.LargestNumber and var flow ? flow / 2 : 1;
        return new Shipment(new Dictionary<string, double> { [trip.Sources[0]] = amount, [trip.Targets[0]] = -amount });
    }

    private Agent Restate(Agent agent, Network network, Trip[] trips, SeededRandom random)
    {
        bool isWhole = Interdiction == InterdictionKind.Discrete;
        double budget = Adversary == AdversaryKind.MaxFlow || (isWhole && Adversary != AdversaryKind.ShortestPath)
            ? BudgetFor(
                agent,
                () => trips.Sum(
                    trip => FlowOf(
                        network,
                        isWhole
                            ? agent.Costs
                            : [.. agent.Costs.Zip(network.Capacities, (cost, capacity) => cost * capacity)],
                        trip)),
                            random)
            : agent.Budget;
        return Adversary switch
        {
            AdversaryKind.Evader => Agent.AgainstEvaders(network, agent.Name, trips, budget, agent.Costs),
            AdversaryKind.MaxFlow => Agent.AgainstMaxFlow(network, agent.Name, trips, budget, agent.Costs),
            AdversaryKind.MinCostFlow => Agent.AgainstMinCostFlow(
                network, agent.Name, trips.Select(trip => ShipmentOf(network, trip)), budget, agent.Costs),
            _ => Agent.WithTrips(network, agent.Name, trips, budget, agent.Costs),
        };
    }

    private Game Widen(Game game, long seed)
    {
        var (ends, budgets) = (StreamOf(Stream.Trips), StreamOf(Stream.Budgets));
        var network = Adversary == AdversaryKind.ShortestPath
            ? game.Network
            : Equip(game.Network, StreamOf(Adversary == AdversaryKind.Evader ? Stream.Evasions : Stream.Capacities));
        var agents = game.Agents.Select(agent => Restate(
            agent, network,
            [
                new(network.NodeNames[agent.Sources[0]], network.NodeNames[agent.Targets[0]]),
                .. Enumerable.Range(1, TripsPerAgent - 1)
                    .Select(_ => DrawPlayable(network, () => DrawTrip(network, ends))),
            ],
            budgets));
        return new Game(network, agents, Interdiction, game.Name);

        SeededRandom StreamOf(Stream purpose) => new(SeededRandom.Derive(seed, (long)purpose));
    }
}
