using Dspi.Core.Games;

namespace Dspi.Core.Runs;

/// <summary>How to look for an equilibrium. The defaults suit any game.</summary>
public sealed record SolveOptions : RunOptions
{
    /// <summary>What a refusal says of a method that needs the paper's game.</summary>
    internal const string OnePathOnly =
        "offered only for one trip of weight 1 for each agent, by a shortest path, with one scenario and no types";

    /// <summary>The method.</summary>
    public Method Method { get; init; } = Method.Auto;

    /// <summary>The agents' names in the order of their turns; by default the game's order.</summary>
    public IReadOnlyList<string>? Order { get; init; }

    /// <summary>Whether to draw the order from the seed.</summary>
    public bool RandomOrder { get; init; }

    /// <summary>Whether agents answer one after another or all at once.</summary>
    public Schedule Schedule { get; init; } = Schedule.Sequential;

    /// <summary>The affordable profile to start from; by default nobody acts.</summary>
    public Profile? Start { get; init; }

    /// <summary>The most rounds to play over all stages; by default it depends on the method.</summary>
    public int? MaxRounds { get; init; }

    /// <summary>The weight of the penalty in a regularized step.</summary>
    public double Tau { get; init; } = 0.01;

    /// <summary>What a regularized step is penalised for changing.</summary>
    public Penalty Penalty { get; init; } = Penalty.Full;

    /// <summary>Whether to use only stages in which no agent's data leaves it.</summary>
    public bool Decentralized { get; init; }

    /// <summary>Asks for the equilibrium of highest or lowest welfare, by exact search.</summary>
    public Extreme? Select { get; init; }

    /// <summary>Asks for a mixed equilibrium of a discrete game.</summary>
    public bool Mixed { get; init; }

    /// <summary>Whether to record every round in <see cref="Result.Trace"/>.</summary>
    public bool Trace { get; init; }

    /// <summary>Whether the coordinator may steer by nothing but moves and who is content.</summary>
    internal bool IsDecentralizedIn(Game game) => Decentralized || game.HasPrivateAgents;

    internal override void Check(Game game)
    {
        base.Check(game);
        if (MaxRounds < 0)
            throw new InputException("--max-rounds", $"it is {MaxRounds}, but it cannot be negative");
        if (Tau is not (>= Limits.SmallestCost and <= Limits.LargestNumber))
        {
            throw new InputException(
                "--tau", $"it is {Tau}, but it must lie between {Limits.SmallestCost} and {Limits.LargestNumber}");
        }

        CheckMethod(game);
        CheckOrder(game);
        CheckStart(game);
    }

    private void CheckMethod(Game game)
    {
        if (!game.Rules.IsConcave && Method is not (Method.Auto or Method.GaussSeidel))
        {
            throw new InputException(
                "--method",
                game.IsDiscrete
                    ? "a discrete game takes only auto or gauss-seidel"
                    : "a game of maximum flows is not concave, so it takes only auto or gauss-seidel");
        }

        if (Schedule == Schedule.Simultaneous && (!game.Rules.IsConcave || Method is Method.Lemke))
        {
            throw new InputException(
                "--schedule", "simultaneous turns are damped rounds of a concave game, which this is not");
        }

        if (Mixed && !game.IsDiscrete)
        {
            throw new InputException(
                "--mixed",
                game.Rules.IsConcave
                    ? "a continuous game always has a pure equilibrium; mixing is not offered"
                    : "mixing is offered only in discrete games");
        }

        if (Mixed || Select is not null)
        {
            game.RequireKnownTypes(
                Mixed ? "--mixed" : "--select", "this is offered only where all agents know each other");
        }

        if (!game.HasLonePaths && Method is (Method.Regularized or Method.Paper))
            throw new InputException("--method", $"regularized steps are {OnePathOnly}; use auto or lemke");
        if (!game.HasLonePaths && !game.IsDiscrete && Select is not null)
            throw new InputException("--select", $"the exact extremes of a continuous game are {OnePathOnly}");
        if (Gap > 0 && Select is not null)
            throw new InputException("--gap", "--select ranks exact equilibria; leave one of the two out");
        if (Mixed && Select is not null)
            throw new InputException("--mixed", "it cannot be combined with --select, which ranks pure equilibria");

        string? central = Method is Method.Lemke ? "--method lemke"
            : Select is not null ? "--select"
            : Mixed ? "--mixed" : null;
        if (central is not null && IsDecentralizedIn(game))
        {
            throw new InputException(
                central, "it needs every agent's data in one place, so it cannot run decentralized");
        }
    }

    private void CheckOrder(Game game)
    {
        if (Order is null)
            return;
        if (RandomOrder)
            throw new InputException("--order", "it is either random or a list of names");
        var listed = new HashSet<int>();
        foreach (string name in Order)
        {
            if (!listed.Add(game.IndexOfAgent(name, "--order")))
                throw new InputException("--order", $"it names \"{name}\" twice");
        }

        if (game.Agents.Where((_, agent) => !listed.Contains(agent)).FirstOrDefault() is { } missing)
            throw new InputException("--order", $"it leaves out \"{missing.Name}\", but every agent needs a turn");
    }

    private void CheckStart(Game game)
    {
        Start?.CheckShape(game);
        foreach (var (agent, move) in game.Players.Zip(Start?.Moves ?? []).Where(pair => !pair.First.IsPrivate))
        {
            double spent = move.CostAt(agent.Costs);
            if (Precision.IsAffordable(spent, agent.Budget))
                continue;
            throw new InputException("--start", double.IsFinite(spent)
                ? $"{Agent.PlaceOf(agent.Name)} spends {spent}, which is more than its budget of {agent.Budget}"
                : $"{Agent.PlaceOf(agent.Name)} buys an arc that it may not interdict");
        }
    }
}
