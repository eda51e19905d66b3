using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats.Text;
using static Dspi.Client.Views.Display;

namespace Dspi.Client.Views;

/// <summary>A result for a person: a table of agents, then the verdict in one sentence.</summary>
internal sealed class ResultView(Terminal terminal, GameWording wording)
{
    private const int MainSites = 3;
    private const int MainNamedSites = 10;

    private readonly Game game = wording.Game;

    public void Show(Result result, SolveOptions options)
    {
        ShowAgents(result.Agents);
        if (result.Cycle is not null)
            ShowCycle(result.Cycle);
        if (result.Stages.Count > 1)
        {
            terminal.Say(
                $"Stages: {string.Join(", ", result.Stages.Select(stage => $"{stage.Method}{WorkOf(stage)}"))}.");
        }

        if (game.HasPrivateAgents)
        {
            terminal.Say(
                "Private agents ran the check in their own silos; "
                + $"the run took {Words.Count(result.Messages, "message")}.");
        }

        terminal.Say(Verdict(result, options));
        if (options.Select is { } extreme && result.Status != Status.NoEquilibrium)
            terminal.Say(Selection(result, extreme));
    }

    public void ShowAgents(IReadOnlyList<AgentResult> agents)
    {
        var table = new TextTable().Words("Agent").Figures(wording.Heading("Before"), wording.Heading("After"), "Spent")
            .Words($"Main {game.Network.Sites.Noun}s");
        foreach (var (name, agent, result) in wording.Rows(agents))
        {
            string spent = agent.IsPrivate || result.Types is not null
                ? "-"
                : $"{Number(result.Spent)} of {Number(agent.Budget)}";
            string[] lines = result.Types is null ? [.. SitesOf(result)] : [""];
            table.AddRow(name, Number(result.Baseline), GameWording.Value(result), spent, lines[0]);
            foreach (string line in lines.Skip(1))
                table.AddRow("", "", "", "", line);
        }

        table.Print(terminal);
        terminal.Say([.. wording.Assumptions(), .. GameWording.Flows(agents)]);
    }

    private IEnumerable<string> SitesOf(AgentResult result)
    {
        if (result.Mix is null)
        {
            return wording.HasStreets
                ? wording.PurchaseLines(result.Move, MainNamedSites)
                : [wording.Purchases(result.Move, MainSites)];
        }

        var entries = result.Mix.Select(entry => $"{entry.Probability:P1}: {wording.Purchases(entry.Move, MainSites)}");
        return wording.HasStreets ? entries : [string.Join("; ", entries)];
    }

    private static string WorkOf(StageResult stage) =>
        stage is { Rounds: 0, Pivots: 0 } ? "" : $" ({Work(stage.Rounds, stage.Pivots)})";

    private static string Work(int rounds, long pivots) =>
        pivots == 0 ? Words.Count(rounds, "round")
        : rounds == 0 ? Words.Count(pivots, "pivot")
        : $"{Words.Count(rounds, "round")} and {Words.Count(pivots, "pivot")}";

    public string Verdict(Result result, SolveOptions options)
    {
        string work = Work(result.Rounds, result.Stages.Sum(stage => stage.Pivots));
        string regret = result.Regret is { } known ? $"regret {Share(known)}" : "unknown regret";
        string welfare = result.Welfare is null ? "" : $"welfare {wording.Length(result.Welfare)}, ";
        return result.Status switch
        {
            Status.Equilibrium when result.Gap is { } gap =>
                $"{(options.Mixed ? "Mixed equilibrium" : "Equilibrium")} within {RegretWords.Gap(gap)}, "
                + $"certified after {work}: {welfare}"
                + (result.Regret is { } within ? $"and {RegretWords.Bound(within)}." : "every agent is content."),
            Status.Equilibrium when result.Regret is null =>
                $"Equilibrium, certified after {work}: every agent is content.",
            Status.Equilibrium when options.Mixed =>
                $"Mixed equilibrium, certified: expected {welfare}and no agent can gain.",
            Status.Equilibrium when game.IsDiscrete =>
                $"Equilibrium, certified after {work}: {welfare}and no agent can gain.",
            Status.Equilibrium =>
                $"Equilibrium, certified after {work}: {welfare}{regret} (tolerance {Share(options.Tolerance)}).",
            Status.NoEquilibrium => "No pure equilibrium exists: proved.",
            Status.Cycle =>
                $"No equilibrium found: the responses cycle after {work}, which does not prove that none exists.",
            Status.Limit when options.Mixed && result is { Limit: LimitKind.Work, Reason: { } reason } =>
                $"No equilibrium found: gave up, since {reason}.",
            Status.Limit when game.IsDiscrete && result.Regret is { } bound =>
                $"No equilibrium found: {Stop(result.Limit)} after {work}; the best profile seen has {welfare}"
                + $"and it is certified that {RegretWords.Bound(bound)}.",
            Status.Limit =>
                $"No equilibrium found: {Stop(result.Limit)} after {work}; "
                + $"the best profile seen has {welfare}{regret}.",
            _ => $"No equilibrium found: {result.Reason}; the best profile seen has {welfare}{regret}.",
        };
    }

    private static string Selection(Result result, Extreme extreme)
    {
        var (end, side) = extreme == Extreme.Best ? ("best", "above") : ("worst", "below");
        return result.Proved == true
            ? $"It is the {end} equilibrium: proved."
            : $"The {end} is not proved ({result.Reason ?? Stop(result.Limit)}); "
                + $"no equilibrium has a welfare {side} {Number(result.Bound)}.";
    }

    public static string Stop(LimitKind? limit) => limit switch
    {
        LimitKind.Rounds => "reached the limit on rounds",
        LimitKind.Time => "ran out of time",
        LimitKind.Interrupted => "interrupted",
        _ => "gave up",
    };

    private void ShowCycle(IReadOnlyList<CycleStep> cycle)
    {
        var table = new TextTable().Figures("Step").Words("Agent", "Moves to").Figures(wording.Heading("Value"));
        foreach (var (index, step) in cycle.Index())
        {
            table.AddRow(
                $"{index + 1}",
                wording.Who(step.Agent, step.Type)
                .TrimEnd(','),
                wording.Purchases(step.Move, 2 * MainSites),
                Number(step.Value));
        }

        table.Print(terminal);
    }
}
