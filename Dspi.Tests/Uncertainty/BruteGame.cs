using Dspi.Core.Games;
using Dspi.Core.Numerics;

namespace Dspi.Tests.Uncertainty;

/// <summary>A game with scenarios and types as the manual defines it, by listing every draw and every move.</summary>
internal abstract class BruteGame(Game game)
{
    public Game Game => game;

    public IEnumerable<int> Players => Enumerable.Range(0, game.Players.Length);

    protected Sites Sites => game.Network.Sites;

    protected Scenario[] Scenarios =>
        game.Network.Scenarios.IsEmpty
            ? [new("", 1, game.Network)]
            : [.. game.Network.Scenarios.Where(one => one.Probability > 0)];

    private bool IsDiscrete => game.Interdiction == InterdictionKind.Discrete;

    public double Value(int player, Profile profile) =>
        Draws(player)
            .Sum(draw => draw.Probability * Value(player, Load(draw.Players.Select(one => profile.Moves[one]))));

    public double BestResponse(int player, Profile profile)
    {
        var (agent, idle) = (game.Players[player], new Profile(profile.Moves.SetItem(player, Move.Empty)));
        return IsDiscrete
            ? Moves(agent.Costs, agent.Budget)
                .Max(move => Value(player, new Profile(profile.Moves.SetItem(player, move))))
            : Maximum(
                [.. Draws(player)
                    .Select(draw => (player, draw.Probability, Load(draw.Players.Select(one => idle.Moves[one]))))],
                [(agent.Costs, agent.Budget)]);
    }

    /// <summary>The expected optimum of a planner who sees the types.</summary>
    public double Plan(bool pooled) => Draws(-1).Sum(draw =>
    {
        var agents = draw.Players.Select(player => game.Players[player]).ToList();
        List<(IReadOnlyList<double> Costs, double Budget)> buyers = pooled
            ? [([.. Enumerable.Range(0, Sites.Count).Select(site => agents.Min(agent => agent.Costs[site]))],
                agents.Sum(agent => agent.Budget))]
            : [.. agents.Select(agent => ((IReadOnlyList<double>)agent.Costs, agent.Budget))];
        return draw.Probability * (IsDiscrete
            ? Combinations(buyers).Select(Load).DistinctBy(load => string.Concat(load.Select(Math.Sign)))
                .Max(load => draw.Players.Sum(player => Value(player, load)))
            : Maximum([.. draw.Players.Select(player => (player, 1.0, Load([])))], buyers));
    });

    /// <summary>
    /// The highest welfare with own budgets at which each agent has its floor. The game has no types.
    /// </summary>
    public double Deal(double[] floors)
    {
        List<(IReadOnlyList<double>, double)> buyers =
            [.. game.Agents.Select(agent => ((IReadOnlyList<double>)agent.Costs, agent.Budget))];
        return IsDiscrete
            ? Combinations(buyers).Select(Load).Select(load => Players.Select(player => Value(player, load)).ToList())
                .Where(values => values.Zip(floors).All(pair => pair.First >= pair.Second - 1e-9))
                .Max(values => values.Sum())
            : Concave([.. Players.Select(player => (player, 1.0, Load([])))], buyers, floors);
    }

    public List<Profile> Equilibria()
    {
        var best = new Dictionary<(int, Profile), double>();
        return [.. Combinations([.. game.Players.Select(agent => ((IReadOnlyList<double>)agent.Costs, agent.Budget))])
            .Select(moves => new Profile(moves)).Where(profile => Players.All(player =>
            {
                var key = (player, new Profile(profile.Moves.SetItem(player, Move.Empty)));
                double most = best.TryGetValue(key, out double known)
                    ? known
                    : best[key] = BestResponse(player, profile);
                return most <= Value(player, profile) * (1 + 1e-10);
            }))];
    }

    public static IEnumerable<Move> Moves(IReadOnlyList<double> costs, double budget)
    {
        return Sets(0, budget).Select(set => new Move(set.Select(site => new ArcAmount(site, 1))));

        IEnumerable<int[]> Sets(int first, double left) => Enumerable.Range(first, costs.Count - first)
            .Where(site => costs[site] <= left)
            .SelectMany(site => Sets(site + 1, left - costs[site]).Select(rest => (int[])[site, .. rest])).Prepend([]);
    }

    /// <summary>A player's expected value over the scenarios, when these amounts are bought.</summary>
    public abstract double Value(int player, double[] load);

    /// <summary>
    /// Adds a player's value in one scenario to a program's objective, given the variables of what is added by site.
    /// </summary>
    protected abstract void AddValue(LinearProgram program, int player, Network scenario, double weight, int[] added);

    protected static double CapOf(Network scenario, int site) =>
        scenario.Sites.Caps.IsEmpty ? double.PositiveInfinity : scenario.Sites.Caps[site];

    protected double Added(Network scenario, int site, double[] load) =>
        IsDiscrete ? load[site] > 0 ? scenario.Sites.Extensions[site] : 0 : Math.Min(load[site], CapOf(scenario, site));

    private static IEnumerable<Move[]> Combinations(List<(IReadOnlyList<double> Costs, double Budget)> buyers) =>
        buyers.Aggregate(
            (IEnumerable<Move[]>)[[]],
            (partial, buyer) => partial.SelectMany(
                _ => Moves(buyer.Costs, buyer.Budget), (moves, move) => (Move[])[.. moves, move]));

    /// <summary>The sets of players who can be there together, one for each agent, given that one of them is.</summary>
    private List<(double Probability, int[] Players)> Draws(int player)
    {
        var (draws, first) = (new List<(double Probability, int[] Players)> { (1, []) }, 0);
        foreach (var agent in game.Agents)
        {
            (int Player, double Probability)[] own = agent.Types.IsEmpty
                ? [(first, 1)]
                : [.. agent.Types.Select((type, index) => (first + index, type.Probability))];
            first += own.Length;
            own = own.Any(type => type.Player == player) ? [(player, 1)] : own;
            draws = [..
            from draw in draws from type in own where type.Probability > 0
            select (draw.Probability * type.Probability, (int[])[.. draw.Players, type.Player])];
        }

        return draws;
    }

    protected double[] Load(IEnumerable<Move> moves)
    {
        double[] load = new double[Sites.Count];
        foreach (var (site, amount) in moves.SelectMany(move => move.Purchases))
            load[site] += amount;
        return load;
    }

    protected static int[][] AddBuyers(LinearProgram program, List<(IReadOnlyList<double> Costs, double Budget)> buyers)
    {
        int[][] amounts = [.. buyers.Select(buyer => buyer.Costs
            .Select(cost => program.AddVariable(0, double.IsFinite(cost) ? double.PositiveInfinity : 0)).ToArray())];
        foreach (var ((costs, budget), own) in buyers.Zip(amounts))
            program.AtMost(budget, [.. own.Zip(costs).Where(term => double.IsFinite(term.Second))]);
        return amounts;
    }

    protected virtual double Maximum(
        List<(int Player, double Weight, double[] Load)> values,
        List<(IReadOnlyList<double> Costs, double Budget)> buyers) =>
        Concave(values, buyers, new double[game.Players.Length]);

    private double Concave(
        List<(int Player, double Weight, double[] Load)> values,
        List<(IReadOnlyList<double> Costs, double Budget)> buyers, double[] floors)
    {
        using var program = new LinearProgram(LinearProgram.Glop);
        int[][] amounts = AddBuyers(program, buyers);
        var sums = values.Select(value =>
        {
            foreach (var scenario in Scenarios)
            {
                int[] added =
                    [.. value.Load.Select((_, site) => program.AddVariable(0, CapOf(scenario.Network, site)))];
                foreach (var (site, variable) in added.Index())
                    program.AtMost(value.Load[site], [(variable, 1), .. amounts.Select(own => (own[site], -1.0))]);
                AddValue(program, value.Player, scenario.Network, value.Weight * scenario.Probability, added);
            }

            return (Floor: floors[value.Player], Terms: program.TakeObjective());
        }).ToList();
        foreach (var (floor, terms) in sums)
            program.AtLeast(0, [(program.AddVariable(floor * (1 - 1e-10), double.PositiveInfinity, 1), -1), .. terms]);
        Assert.Equal(LpStatus.Optimal, program.Solve(CancellationToken.None));
        return program.Bound;
    }
}
