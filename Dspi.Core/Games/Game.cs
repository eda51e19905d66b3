namespace Dspi.Core.Games;

/// <summary>A network and the agents who guard it. Immutable, and valid once built.</summary>
public sealed class Game
{
    private readonly Dictionary<string, int> positions = [];
    private bool? hasLonePaths;

    /// <summary>Puts agents on a network.</summary>
    /// <exception cref="InputException">There is no agent, a name repeats, or an agent does not fit.</exception>
    public Game(
        Network network, IEnumerable<Agent> agents, InterdictionKind interdiction = InterdictionKind.Continuous,
        string? name = null)
        : this(network, agents, interdiction, null, name)
    {
    }

    /// <summary>The same for a kind of adversary that is given, which private agents do not tell.</summary>
    internal Game(Network network, IEnumerable<Agent> agents, GameRules rules, string? name = null)
        : this(network, agents, rules.Interdiction, rules.Adversary, name)
    {
    }

    private Game(
        Network network, IEnumerable<Agent> agents, InterdictionKind interdiction, AdversaryKind? adversary,
        string? name)
    {
        Network = network;
        Agents = [.. agents];
        Players = Agents.Any(agent => !agent.Types.IsEmpty) ? [.. Agents.SelectMany(agent => agent.Players)] : Agents;
        adversary ??= Agents.Select(agent => agent.Adversary?.Kind()).FirstOrDefault(kind => kind is not null);
        Rules = new GameRules(interdiction, adversary.GetValueOrDefault()) { Types = TypeDraws.Of(Agents) };
        Name = name;
        if (Agents.IsEmpty)
            throw new InputException(null, "the game has no agent");
        CheckSize();
        if (!IsDiscrete && Adversary == AdversaryKind.Evader)
        {
            throw new InputException(
                "adversary",
                "a sensor is placed whole or not at all, so an evader needs \"interdiction\": \"discrete\"");
        }

        if (!IsDiscrete && Adversary == AdversaryKind.MaxFlow && network.Sites.Kind == SiteKind.Junctions)
        {
            throw new InputException(
                "sites", "a junction has no capacity to remove in part; use \"interdiction\": \"discrete\", or arcs or "
                + "roads as the sites");
        }

        if (!IsDiscrete && network.HasClosures && Adversary.GoesByLength())
        {
            throw new InputException(
                "extension", "a closure is bought whole or not at all, so it needs \"interdiction\": \"discrete\"");
        }

        if (HasTypes)
            RequireOpenAgents("a game with types");

        foreach (var agent in Agents)
        {
            if (string.IsNullOrWhiteSpace(agent.Name))
                throw new InputException($"agent {positions.Count + 1}", "it has no name");
            if (!positions.TryAdd(agent.Name, positions.Count))
                throw new InputException(Agent.PlaceOf(agent.Name), "two agents have this name");
            if (agent.Players.Select(FaultOf).FirstOrDefault(fault => fault is not null) is { } fault)
                throw new InputException(Agent.PlaceOf(agent.Name), fault);
        }
    }

    private Game(Game original, Network network, ImmutableArray<Agent> agents) =>
        (Network, Agents, Players, Rules, Name, positions) =
        (network, agents, agents, original.Rules with { Types = null }, original.Name, original.positions);

    /// <summary>A title for reports.</summary>
    public string? Name { get; }

    /// <summary>How a purchase lengthens an arc.</summary>
    public InterdictionKind Interdiction => Rules.Interdiction;

    /// <summary>What the adversaries do.</summary>
    public AdversaryKind Adversary => Rules.Adversary;

    /// <summary>The network that all agents share.</summary>
    public Network Network { get; }

    /// <summary>The agents, in their natural order.</summary>
    public ImmutableArray<Agent> Agents { get; }

    /// <summary>Who has a move: each agent in turn, or each of its types.</summary>
    internal ImmutableArray<Agent> Players { get; }

    /// <summary>Whether every agent faces one path at known lengths, as in the paper.</summary>
    internal bool HasLonePaths =>
        hasLonePaths ??= Adversary == AdversaryKind.ShortestPath
            && Players.All(player => player.IsPrivate || Rules.FacesOnePath(Network, player));

    internal bool HasTypes => Players != Agents;

    /// <summary>By player, its agent's position, its type's if it has one, and how likely it is to be there.</summary>
    internal (int Agent, int? Type, double Probability)[] Roles => field ??=
    [
        .. Agents.SelectMany((agent, position) => agent.Types.IsEmpty
            ? [(position, null, 1)]
            : agent.Types.Select((type, index) => (position, (int?)index, type.Probability))),
    ];

    internal GameRules Rules { get; }

    internal bool IsDiscrete => Rules.IsDiscrete;

    internal bool HasPrivateAgents => Agents.Any(agent => agent.IsPrivate);

    /// <summary>The same game in other terms, unchecked. The agents keep their order, and have no types.</summary>
    internal Game RestatedOn(Network network, ImmutableArray<Agent> agents) => new(this, network, agents);

    /// <summary>Refuses a game with a private agent, on behalf of something such as "a planner".</summary>
    internal void RequireOpenAgents(string who)
    {
        if (Agents.FirstOrDefault(agent => agent.IsPrivate) is { } hidden)
            throw new InputException(Agent.PlaceOf(hidden.Name), $"it is private, but {who} needs every agent's data");
    }

    /// <summary>Refuses a game with types, on behalf of an option or a command.</summary>
    internal void RequireKnownTypes(string? place, string reason)
    {
        if (Agents.FirstOrDefault(agent => !agent.Types.IsEmpty) is { } typed)
            throw new InputException(place, $"{Agent.PlaceOf(typed.Name)} has types, and {reason}");
    }

    /// <summary>The position of the agent with this name.</summary>
    /// <exception cref="InputException">No agent has it; the error names <paramref name="place"/>.</exception>
    internal int IndexOfAgent(string name, string place)
    {
        if (positions.TryGetValue(name, out int position))
            return position;
        string hint = Spelling.DidYouMean(name, Agents.Select(agent => agent.Name));
        throw new InputException(place, $"the game has no agent \"{name}\"{hint}");
    }

    private void CheckSize()
    {
        Limits.CheckSize(Network.NodeCount, Network.ArcCount, Players.Length);
        double combinations = Rules.Types?.CombinationCount() ?? 1;
        if (combinations > Limits.TypeCombinations)
        {
            throw new InputException(
                "types", $"they have {combinations:N0} combinations, more than the limit of "
                + $"{Limits.TypeCombinations:N0}");
        }

        Limits.CheckCommodities(Network.Possible.Length * Agents.Sum(agent =>
            (long)combinations / Math.Max(1, agent.Types.Length)
                * agent.Players.Sum(player => (long)player.TripCount)));
    }

    private string? FaultOf(Agent player) =>
        player.IsPrivate ? null
        : player.Adversary!.Kind() != Adversary ? "its adversary is of another kind than the game's"
        : player.ValidatedOn == Network ? null
        : player.FaultOn(Network);
}
