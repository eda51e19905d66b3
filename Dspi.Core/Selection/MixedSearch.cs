using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Responses;
using Dspi.Core.Runs;

namespace Dspi.Core.Selection;

/// <summary>
/// A mixed equilibrium of a discrete game, without listing the strategies. Plain rounds come first: if they stop, each
/// mix is of one move. Otherwise the moves of their cycle form a small table. Its equilibrium is one of the whole game
/// unless an agent's exact best response to the others' mixes gains. That response then joins the table, which is
/// solved again. Every step adds a strategy, so this ends.
/// </summary>
internal sealed class MixedSearch(Game game, RunOptions options)
{
    private const string Method = "mixed-search";

    private readonly List<Move>[] strategies = [.. game.Agents.Select(_ => new List<Move>())];
    private readonly AgentView[] views = [.. game.Agents.Select(agent => AgentView.Of(game, agent))];

    /// <summary>An agent's value depends only on which sites are held, not on who holds them.</summary>
    private readonly Dictionary<(int Player, Move Held), double> payoffs = [];
    private readonly MixedChecker checker = new(game, options.Gap);

    public static async Task<Result> RunAsync(GameSession session, SolveOptions options, RunControl control)
    {
        var rounds =
            await PlainEscalation.RunAsync(session, options with { Method = Runs.Method.GaussSeidel }, control);
        return rounds.Status == Status.Cycle
            ? new MixedSearch(session.Game, options).From(rounds, control)
            : rounds with { Agents = [.. rounds.Agents.Select(AsMix)] };
    }

    private static AgentResult AsMix(AgentResult agent) => agent with { Move = Move.Empty, Mix = [new(1, agent.Move)] };

    private Result From(Result cycle, RunControl control)
    {
        foreach (var step in cycle.Cycle ?? [])
            Add(step.Agent, step.Move);
        foreach (var (player, agent) in cycle.Agents.Index())
            Add(player, agent.Move);
        MixEntry[][] mixes = [.. cycle.Agents.Select(agent => new MixEntry[] { new(1, agent.Move) })];
        try
        {
            for (int tables = 1; ; tables++)
            {
                control.Report(new RunProgress(Method, tables, null));
                if (Limits.AreTooManyToMix([.. strategies.Select(own => own.Count)]))
                {
                    return ResultOf(checker.Measure(mixes), Status.Limit) with
                    {
                        Limit = LimitKind.Work,
                        Reason = $"the agents' moves have more than {Limits.MixCombinations:N0} combinations",
                    };
                }

                mixes = SolveTable(control.Token);
                bool hasGrown = false;
                for (int player = 0; player < mixes.Length; player++)
                    hasGrown |= AddResponse(player, mixes, control.Token);
                if (hasGrown)
                    continue;
                var certificate = checker.Check(mixes, control.Token);
                if (certificate.IsEquilibrium)
                    return ResultOf(certificate, Status.Failed);
                if (certificate.Deviation is not { } missed || !Add(missed.Agent, missed.Move))
                    throw new SolverException("the checker refuses the mix, though no strategy is missing");
            }
        }
        catch (OperationCanceledException stop) when (control.IsStop(stop))
        {
            var last = ResultOf(checker.CheckOrMeasure(mixes, control.GraceToken), Status.Limit);
            return last.Status == Status.Limit ? last with { Limit = control.Limit } : last;
        }
        catch (SolverException failure)
        {
            return ResultOf(checker.Measure(mixes), Status.Failed) with { Reason = failure.Message };
        }

        Result ResultOf(Certificate certificate, Status otherwise) =>
            cycle.ContinuedBy(certificate.ToResult(Method, otherwise));
    }

    private bool Add(int player, Move move)
    {
        if (strategies[player].Contains(move))
            return false;
        strategies[player].Add(move);
        return true;
    }

    /// <summary>Only agents with a choice are players of the table. Two of those have an exact method.</summary>
    private MixEntry[][] SolveTable(CancellationToken cancellation)
    {
        int[] players = [.. Enumerable.Range(0, strategies.Length).Where(player => strategies[player].Count > 1)];
        int[] sizes = Array.ConvertAll(players, player => strategies[player].Count);
        var unmoved = HeldBy(strategies.Where(own => own.Count == 1).Select(own => own[0]));
        double[][] solved = sizes is [var rows, var columns]
            ? LemkeHowson.Solve(
                Matrix(rows, columns, (own, other) => PayoffsOf([own, other])[0]),
                Matrix(columns, rows, (own, other) => PayoffsOf([other, own])[1]), rows - 1, cancellation)
            : ReplicatorHomotopy.Solve(new PayoffTable(sizes, PayoffsOf), options.Seed, cancellation);
        return [.. strategies.Select((moves, player) =>
            (Array.IndexOf(players, player) is >= 0 and var place ? solved[place] : [1])
                .Zip(moves, (probability, move) => new MixEntry(probability, move))
                .Where(entry => entry.Probability > 0).ToArray())];

        double[] PayoffsOf(int[] choice)
        {
            cancellation.ThrowIfCancellationRequested();
            var held = HeldBy(players.Zip(choice, (player, own) => strategies[player][own]).Append(unmoved));
            return Array.ConvertAll(players, player => payoffs.TryGetValue((player, held), out double known)
                ? known
                : payoffs[(player, held)] = views[player].ValueOf(held.Purchases.AsSpan()));
        }
    }

    private static double[][] Matrix(int rows, int columns, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, rows).Select(
            row => Enumerable.Range(0, columns).Select(at => entry(row, at)).ToArray())];

    private static Move HeldBy(IEnumerable<Move> moves) => Move.OfArcs(InterdictionProblem.ArcsOf(moves).Distinct());

    /// <summary>The sets of sites that some agents may hold together, each with its probability.</summary>
    private static MixEntry[] Outcomes(IEnumerable<MixEntry[]> mixes) => mixes.Aggregate(
        (MixEntry[])[new(1, Move.Empty)],
        (earlier, mix) =>
        [
            .. earlier.SelectMany(_ => mix, (one, other) => (Held: HeldBy([one.Move, other.Move]), one, other))
                .GroupBy(pair => pair.Held, pair => pair.one.Probability * pair.other.Probability)
                .Select(same => new MixEntry(same.Sum(), same.Key)),
        ]);

    /// <summary>Adds an agent's best response to the others' mixes, if it gains.</summary>
    private bool AddResponse(int player, MixEntry[][] mixes, CancellationToken cancellation)
    {
        var agent = game.Agents[player];
        var outcomes = Outcomes(mixes.Where((_, other) => other != player));
        var problem = new InterdictionProblem([.. outcomes.Select(CommodityAgainst)], [views[player].Budget]);
        problem.Offer([mixes[player].MaxBy(entry => entry.Probability)!.Move]);
        double value = problem.Value;
        var accuracy = new Accuracy(Math.Max(options.Gap / 2, Precision.Gain));
        AdversarySolvers.For(game).Maximize(problem, options.Engine, accuracy, cancellation);
        return Precision.IsGain(value, problem.Value) && Add(player, problem.Trimmed(cancellation).Moves[0]);

        Commodity CommodityAgainst(MixEntry entry)
        {
            cancellation.ThrowIfCancellationRequested();
            var view = AgentView.Of(game, agent);
            view.Apply(entry.Move.Purchases.AsSpan());
            return new Commodity(view, entry.Probability);
        }
    }
}
