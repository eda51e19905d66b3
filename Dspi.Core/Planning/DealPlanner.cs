using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.Benders;
using Dspi.Core.Runs;

namespace Dspi.Core.Planning;

/// <summary>
/// The plan of highest welfare in which each agent keeps its budget and has no less than under a given profile. It is
/// the compact program with a row for each agent's value. The checker measures the plan; the bound is the solver's.
/// </summary>
internal sealed class DealPlanner(Game game, Profile yardstick, RunOptions options, RunControl control)
{
    public const string Method = "deal";

    private readonly ProfileChecker checker = new(game);
    private readonly PlanCheck check = new(game, isPooled: false, yardstick);

    public Result Plan()
    {
        string reason = "the solver's deal and its bound do not meet within the tolerance";
        try
        {
            Solve();
        }
        catch (Exception failure) when (failure is SolverException || control.IsStop(failure))
        {
            reason = failure.Message;
        }

        double tolerance = Math.Max(Scale.Resolution, Math.Max(options.Tolerance, options.Gap));
        LimitKind? limit = control.Token.IsCancellationRequested ? control.Limit : null;
        return Planner.Conclude(check, Method, tolerance, limit, reason) with { Gap = options.StatedGap };
    }

    private double[] ValuesUnder(Profile profile) =>
        [.. checker.Measure(profile).Agents.Select(agent => agent.Value.GetValueOrDefault())];

    private void Solve()
    {
        double[] floors = ValuesUnder(yardstick);
        var (pool, solvers) = (new BudgetPool(game, PlanBudgets.Own), AdversarySolvers.ByCuts(game.Rules));
        string backend = game.Rules.IsConcave ? LinearProgram.Glop : LinearProgram.Scip;
        using var program = new LinearProgram(backend) { StopsBuilding = control.Token };
        var (purchases, read) = CompactMip.PurchasesIn(program, game.Network, pool.Buyers, game.IsDiscrete);
        var values = game.Agents.Select(agent =>
        {
            Commodity[] own = [new(solvers.CreateView(game.Network, agent, -1))];
            double unit = solvers.Decompose(own, pool.Buyers).AddTo(program, purchases).Unit;
            return (Unit: unit, Terms: program.TakeObjective());
        }).ToList();
        double welfareUnit = values.Min(value => value.Unit);
        foreach (var ((unit, terms), floor) in values.Zip(floors))
        {
            // The yardstick must stay feasible whatever the rounding.
            int value = program.AddVariable(
                floor / unit * (1 - Precision.Gain / 10), double.PositiveInfinity, unit / welfareUnit);
            program.AtLeast(0, [(value, -1), .. terms]);
        }

        program.AllowGap(options.Gap / 2);
        if (program.Solve(control.Token) == LpStatus.Infeasible)
            throw new SolverException("the solver took the equilibrium itself for infeasible");
        var deal = program.HasSolution ? pool.Allocate(read()) : yardstick;
        double[] reached = ValuesUnder(deal);
        double slack = game.IsDiscrete ? Precision.Gain : options.Tolerance;
        if (reached.Zip(floors).All(pair => pair.First >= pair.Second * (1 - slack)))
            check.Offer(deal);
        double bound = program.Bound * welfareUnit, best = Math.Max(reached.Sum(), floors.Sum());
        check.TakeBound(bound >= best * (1 - Scale.Resolution) ? Math.Max(bound, best) : bound);
    }
}
