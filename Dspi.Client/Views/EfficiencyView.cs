using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Formats.Text;
using static Dspi.Client.Views.Display;

namespace Dspi.Client.Views;

/// <summary>The loss of efficiency for a person: four welfares and how sure each is, then the prices.</summary>
internal sealed class EfficiencyView(Terminal terminal, GameWording wording)
{
    public void Show(Efficiency efficiency)
    {
        var table = new TextTable().Words("Outcome").Figures(wording.Heading("Welfare")).Words("Standing");
        table.AddRow("Planner, pooled budgets", Number(efficiency.Planner), Standing(efficiency.PooledPlan));
        table.AddRow("Planner, own budgets", Number(efficiency.Coordinated), Standing(efficiency.OwnPlan));
        table.AddRow("Best equilibrium", Number(efficiency.Best),
            Standing(efficiency, efficiency.BestEquilibrium, efficiency.BestInterval));
        table.AddRow("Worst equilibrium", Number(efficiency.Worst),
            Standing(efficiency, efficiency.WorstEquilibrium, efficiency.WorstInterval));
        table.Print(terminal);
        ShowAgents(efficiency);
        terminal.Say([.. wording.Assumptions(),
            .. wording.Game.HasTypes ? ["The planners see the types before they buy."] : (string[])[],
            .. Verdict(efficiency)]);
    }

    public static IEnumerable<string> Verdict(Efficiency efficiency)
    {
        string starts = Words.Count(efficiency.Starts, "start");
        string within = efficiency.Gap is { } gap ? $", within {RegretWords.Gap(gap)}" : "";
        yield return $"{efficiency.Certified:N0} of {starts} ended in a certified equilibrium{within}.";
        if (efficiency.Worst is not null)
        {
            // A plan short of its optimum understates both prices, so the second is then no bound at all.
            // With a gap, a sampled profile need not be an exact equilibrium, so neither is.
            string below = efficiency.Gap is null ? "a lower bound from the sample" : "sampled";
            string above = efficiency is { PooledPlan.Status: Status.Optimal, Gap: null }
                ? "an upper bound from the sample"
                : "sampled";
            string anarchy = Price(efficiency, efficiency.PriceOfAnarchy, efficiency.PriceOfAnarchyInterval, below);
            string stability =
                Price(efficiency, efficiency.PriceOfStability, efficiency.PriceOfStabilityInterval, above);
            yield return $"Price of anarchy: {anarchy}.";
            yield return $"Of that, lack of coordination is a factor of {Number(efficiency.CoordinationLoss)}, "
                + $"and lack of pooling {Number(efficiency.PoolingLoss)}.";
            yield return $"Price of stability: {stability}.";
        }

        if (efficiency.Reason is { } reason)
        {
            yield return efficiency.Status == EfficiencyStatus.NoEquilibrium
                ? "No pure equilibrium exists: proved."
                : $"Not settled: {reason}.";
        }
    }

    private void ShowAgents(Efficiency efficiency)
    {
        var table = new TextTable().Words("Agent").Figures("Worst equilibrium", "Own budgets", "Pooled budgets");
        Result?[] outcomes = [efficiency.WorstEquilibrium, efficiency.OwnPlan, efficiency.PooledPlan];
        foreach (var (position, agent) in wording.Game.Agents.Index())
            table.AddRow([agent.Name, .. outcomes.Select(outcome => Number(outcome?.Agents[position].Value))]);
        table.Print(terminal);
    }

    private static string Standing(Result plan) =>
        plan.Status != Status.Optimal ? $"the optimum is at most {Number(plan.Bound)}"
        : plan.Gap is { } gap ? $"within {RegretWords.Gap(gap)} of the optimum"
        : "optimal";

    private static string Standing(Efficiency efficiency, Result? equilibrium, Interval? interval) =>
        equilibrium is null ? efficiency.Status == EfficiencyStatus.NoEquilibrium ? "none exists" : "none found"
        : equilibrium.Proved == true ? "proved"
        : interval is null ? "sampled"
        : $"the true one lies {Between(interval)}";

    private static string Between(Interval interval) =>
        Number(interval.Low) == Number(interval.High)
            ? $"at {Number(interval.Low)}"
            : $"between {Number(interval.Low)} and {Number(interval.High)}";

    private static string Price(Efficiency efficiency, double? price, Interval? interval, string sampled) =>
        efficiency is { Exact: true, PooledPlan.Status: Status.Optimal } ? $"{Number(price)}, proved"
        : interval is not null ? Between(interval)
        : $"{Number(price)}, {sampled}";
}
