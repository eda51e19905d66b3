using System.Globalization;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Core.Runs;

namespace Dspi.Core.WhatIf;

/// <summary>
/// A local search for budgets of the same total whose worst sampled equilibrium is best. It tries what the pooled plan
/// has each agent spend, and then steps that move a share from one agent to all others, or from those to one.
/// </summary>
internal sealed class TransferSearch(Game game, Result pooled, Trials trials, EfficiencyOptions sampling)
{
    /// <summary>Steps are tried for the agents whose spending in the plan is farthest from their budgets.</summary>
    private const int MostAgents = 5;

    private const int MostNamed = 6;

    private static readonly double[] Steps = [0.5, 0.5, 0.25];

    private readonly double[] given = [.. game.Agents.Select(agent => agent.Budget)];

    public static string Describe(Game game, Game changed)
    {
        var moved = game.Agents.Zip(changed.Agents, (was, now) => (now.Name, Change: now.Budget - was.Budget))
            .Where(one => one.Change != 0).OrderByDescending(one => Math.Abs(one.Change)).ToList();
        var named = moved.Take(MostNamed).Select(one => $"{one.Name} {Signed(one.Change)}");
        string more = moved.Count > MostNamed ? $", and {moved.Count - MostNamed} more" : "";
        return $"Move budget: {string.Join(", ", named)}{more}";

        static string Signed(double change) => (change > 0 ? "+" : "")
            + change.ToString(Math.Abs(change) < 999 ? "g3" : "f0", CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The best of the games tried, even if it is worse than the game itself; null if no money can move.
    /// </summary>
    public async Task<(Game Game, Sample Sample)?> FindAsync()
    {
        double[] spent = [.. pooled.Agents.Select(agent => agent.Spent.GetValueOrDefault())];
        double[] planned = spent.Sum() > 0 ? [.. spent.Select(amount => amount / spent.Sum() * given.Sum())] : given;
        int[] agents = [.. Enumerable.Range(0, given.Length)
            .OrderByDescending(agent => Math.Abs(planned[agent] - given[agent])).Take(MostAgents)];
        List<double[]> tried = [given], next = [planned, [.. planned.Zip(given, (one, other) => (one + other) / 2)]];
        (Game Game, Sample Sample)? best = null;
        foreach (double step in given.Length > 1 ? Steps : [])
        {
            double[] from = best is var (reached, _) ? [.. reached.Agents.Select(agent => agent.Budget)] : given;
            next.AddRange(agents.SelectMany(agent => (double[][])[Away(from, agent, step), Toward(from, agent, step)]));
            int known = tried.Count;
            next.ForEach(budgets => tried.AddRange(tried.Exists(other => AreAlike(budgets, other)) ? [] : [budgets]));
            next.Clear();
            foreach (var one in await trials.AllAsync(
                tried[known..].Select(game.WithBudgets),
                async changed => (changed, Sample: await trials.SampleAsync(changed, sampling))))
            {
                best = best is null || (one.Sample.Worst?.Welfare ?? -1) > (best.Value.Sample.Worst?.Welfare ?? -1)
                    ? one
                    : best;
            }
        }

        return best;
    }

    private static bool AreAlike(double[] one, double[] other) =>
        one.Zip(other, (first, second) => Math.Abs(first - second)).Sum() <= Precision.Gain * one.Sum();

    private static double[] Away(double[] budgets, int giver, double share) =>
        [.. budgets.Select((budget, agent) => agent == giver
            ? budget * (1 - share)
            : budget + (budgets[giver] * share / (budgets.Length - 1)))];

    private static double[] Toward(double[] budgets, int taker, double share) =>
        [.. budgets.Select((budget, agent) => (budget * (1 - share)) + (agent == taker ? share * budgets.Sum() : 0))];
}
