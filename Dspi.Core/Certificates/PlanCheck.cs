using Dspi.Core.Games;
using Dspi.Core.Runs;

namespace Dspi.Core.Certificates;

/// <summary>
/// The independent check of plans. It keeps the best affordable one that it has measured and the lowest bound, and only
/// their distance makes a plan optimal.
/// </summary>
/// <param name="game">The game.</param>
/// <param name="isPooled">Whether the budgets count as one.</param>
/// <param name="start">An affordable profile.</param>
internal sealed class PlanCheck(Game game, bool isPooled, Profile start)
{
    private readonly AdversaryCheck adversary = AdversaryCheck.For(game);
    private readonly ProfileChecker checker = new(game);
    private Certificate? best;
    private double bound = double.PositiveInfinity;

    private Certificate Best => best ??= checker.Measure(start);

    private double Welfare => Best.Welfare.GetValueOrDefault();

    /// <summary>
    /// Whether a plan has passed the bound by more than rounding and the slack in its budgets explain.
    /// </summary>
    private bool IsBoundWrong => Precision.IsGain(bound * (1 + Precision.Overspend), Welfare);

    public bool IsOptimal(double tolerance) =>
        double.IsFinite(bound) && !IsBoundWrong && Precision.Regret(Welfare, bound) <= tolerance;

    /// <summary>Keeps a plan if it is affordable and no worse than the best.</summary>
    public void Offer(Profile plan)
    {
        if (IsAffordable(plan) && checker.Measure(plan) is var measured && measured.Welfare >= Welfare)
            best = measured;
    }

    /// <summary>
    /// Lowers the bound of a continuous game by evidence, or with none by the replies to the best plan.
    /// </summary>
    public void TakeEvidence(PlanWitness? witness) => TakeBound(adversary.BoundPlan(game, isPooled, Best, witness));

    /// <summary>Takes a bound that a solver claims.</summary>
    public void TakeBound(double claimed) => bound = Math.Min(bound, claimed);

    /// <summary>
    /// The best plan: optimal if it meets the bound, failed if it passes it, and else of the given status.
    /// </summary>
    public Result ToResult(string method, double tolerance, Status otherwise) => IsBoundWrong
        ? Best.ToResult(method, Status.Failed) with
        {
            Bound = double.PositiveInfinity,
            Reason = $"the solver's bound of {bound} is wrong, since this plan has a welfare of {Welfare}",
        }
        : Best.ToResult(method, IsOptimal(tolerance) ? Status.Optimal : otherwise) with
        {
            Bound = Math.Max(bound, Welfare),
        };

    public bool IsAffordable(Profile plan)
    {
        double[] spent = [.. game.Agents.Zip(plan.Moves, Checker.Spending)];
        return isPooled
            ? Precision.IsAffordable(spent.Sum(), game.Agents.Sum(agent => agent.Budget))
            : game.Agents.Zip(spent).All(pair => Precision.IsAffordable(pair.Second, pair.First.Budget));
    }
}
