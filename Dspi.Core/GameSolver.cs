using Dspi.Core.Certificates;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Selection;
using Dspi.Core.WhatIf;

namespace Dspi.Core;

/// <summary>
/// The library's entry points. They run on the caller's thread, and give the same answers as the tool.
/// </summary>
public static class GameSolver
{
    /// <summary>Looks for an equilibrium. A limit, or cancellation, returns the best profile so far.</summary>
    /// <exception cref="InputException">An option is out of range or does not fit the game.</exception>
    public static Result Solve(Game game, SolveOptions? options = null, CancellationToken cancellation = default) =>
        DirectRunner.Run(game, new SolveJob(options ?? new SolveOptions()), cancellation);

    /// <summary>Recomputes the budgets, values and regret of any profile, and names the best deviation.</summary>
    /// <exception cref="InputException">The profile does not fit the game.</exception>
    public static Certificate Verify(
        Game game, Profile profile, RunOptions? options = null, CancellationToken cancellation = default) =>
        DirectRunner.Run(game, new VerifyJob(profile, options ?? new RunOptions()), cancellation);

    /// <summary>Checks a mixed profile of a discrete game: one list of moves for each agent.</summary>
    /// <exception cref="InputException">The mixes do not fit the game, or the game does not allow mixing.</exception>
    public static Certificate VerifyMixed(
        Game game, IReadOnlyList<IReadOnlyList<MixEntry>> mixes, RunOptions? options = null,
        CancellationToken cancellation = default) =>
        DirectRunner.Run(game, new VerifyMixedJob(mixes, options ?? new RunOptions()), cancellation);

    /// <summary>Lists the pure equilibria of a discrete game, and says whether they are all there are.</summary>
    /// <exception cref="InputException">The game is continuous, or an option is out of range.</exception>
    public static EquilibriumList ListEquilibria(
        Game game, ListOptions? options = null, CancellationToken cancellation = default) =>
        DirectRunner.Run(game, new EquilibriaJob(options ?? new ListOptions()), cancellation);

    /// <summary>Finds the profile of highest welfare, with a bound. A limit returns the best plan so far.</summary>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static Result Plan(Game game, PlanOptions? options = null, CancellationToken cancellation = default) =>
        DirectRunner.Run(game, new PlanJob(options ?? new PlanOptions()), cancellation);

    /// <summary>Measures what the equilibria lose against the planners.</summary>
    /// <exception cref="InputException">An option is out of range or does not fit the game.</exception>
    public static Efficiency MeasureEfficiency(
        Game game, EfficiencyOptions? options = null, CancellationToken cancellation = default) =>
        DirectRunner.Run(game, new EfficiencyJob(options ?? new EfficiencyOptions()), cancellation);

    /// <summary>
    /// Samples a game's equilibria at several levels of budgets. A limit returns what there is so far.
    /// </summary>
    /// <exception cref="InputException">An option is out of range, or an agent is private or has types.</exception>
    public static Sweep SweepBudgets(Game game, SweepOptions? options = null, CancellationToken cancellation = default)
    {
        (options ??= new()).Check(game);
        return Play(options.Sampling, trials => Sweep.RunAsync(game, options, trials), cancellation);
    }

    /// <summary>
    /// Ranks changes to a game by what they recover of its loss. A limit returns what there is so far.
    /// </summary>
    /// <exception cref="InputException">An option is out of range, or an agent is private or has types.</exception>
    public static Interventions Intervene(
        Game game, InterventionOptions? options = null, CancellationToken cancellation = default)
    {
        (options ??= new()).Check(game);
        return Play(options.Sampling, trials => Intervener.RunAsync(game, options, trials), cancellation);
    }

    private static T Play<T>(EfficiencyOptions sampling, Func<Trials, Task<T>> play, CancellationToken cancellation)
    {
        using var control = new RunControl(sampling.Solve.TimeLimit, null, cancellation);
        return play(new Trials(new DirectRunner(), 1, control)).GetAwaiter().GetResult();
    }
}
