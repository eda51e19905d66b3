using System.Diagnostics;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;
using Dspi.Core.WhatIf;

namespace Dspi.Core.Studies;

/// <summary>
/// One game of a study. It is a pure function of the rules, the cell and the two positions, so lost work can be
/// redone anywhere, and a repeat is harmless.
/// </summary>
/// <param name="Rules">The study's rules.</param>
/// <param name="Cell">The settings of its cell.</param>
/// <param name="CellIndex">The cell's position in the study, from 0.</param>
/// <param name="Index">Its position in the cell, from 0.</param>
internal sealed record Instance(StudyRules Rules, Cell Cell, int CellIndex, int Index)
{
    private enum Purpose
    {
        Settings,
        Game,
        Runs,
    }

    /// <summary>The seed of its orders and starting profiles.</summary>
    public long RunSeed => SeedFor(Purpose.Runs);

    /// <summary>The recipe with these values for the generator's numeric keys.</summary>
    public static Recipe RecipeOf(StudyRules rules, Cell cell, double[] values, StudyNetwork? network)
    {
        Recipe recipe = (rules.Generator, values, network) switch
        {
            (Generator.Random, [var nodes, var agents, var density], _) =>
                new RandomRecipe(
                    (int)nodes, (int)agents, density,
                    cell.CommonCosts)
                {
                    Paths = cell.Paths.GetValueOrDefault(),
                    CostValues = cell.CostValues.GetValueOrDefault(),
                },
            (Generator.Ladder, [var agents, var epsilon], _) => new LadderRecipe((int)agents, epsilon),
            (Generator.Grid, [var side, var agents, var budget], _) => new GridRecipe((int)side, (int)agents, budget),
            (Generator.Network, [var agents, var budget], not null) => new NetworkRecipe(network, (int)agents, budget),
            (Generator.Game, [var noise], { Agents: { } agents }) => new GameRecipe(network.Network, agents, noise),
            _ => throw new InputException(null, "its keys are not those of the generator"),
        };
        return recipe with
        {
            Interdiction = rules.Interdiction,
            Adversary = rules.Adversary.GetValueOrDefault(),
            TripsPerAgent = cell.TripsPerAgent ?? 1,
        };
    }

    /// <summary>The values of the cell's numeric keys in this instance.</summary>
    public double[] DrawSettings()
    {
        var random = new SeededRandom(SeedFor(Purpose.Settings));
        return [.. Cell.Settings.Select(setting => setting.Draw(random))];
    }

    public Game Generate(StudyNetwork? network)
    {
        var game = RecipeOf(Rules, Cell, DrawSettings(), network).Generate(SeedFor(Purpose.Game));
        return Cell.Scale is { } scale ? game.Scaled(scale) : game;
    }

    public EfficiencyOptions Options() => Cell.RulesWithin(Rules).ToOptions(RunSeed);

    /// <summary>
    /// Plays the instance. A failure of its own becomes a row with the reason. A failure of the surroundings, or an
    /// interruption, throws: it says nothing about the instance, which must be played again.
    /// </summary>
    /// <param name="network">The cell's network, if it has one.</param>
    /// <param name="runner">Where the game is played.</param>
    /// <param name="offload">Runs its generation on another thread; null generates it on this one.</param>
    /// <param name="interruption">Abandons the instance.</param>
    public async Task<StudyRow> PlayAsync(
        StudyNetwork? network, IJobRunner runner, Func<Func<Game>, Task<Game>>? offload, CancellationToken interruption)
    {
        StudyRow row;
        try
        {
            var job = new EfficiencyJob(Options());
            var game =
                offload is null ? Generate(network) : await offload(() => Generate(network)).WaitAsync(interruption);
            long started = Stopwatch.GetTimestamp();
            var measured = await runner.RunAsync(game, job, null, interruption);
            row = StudyRow.Of(CellIndex, Index, measured);
            if (measured.Status == EfficiencyStatus.Measured && Cell.Interventions(job.Options) is { } changes)
            {
                using var control =
                    new RunControl(Rules.TimeLimit - Stopwatch.GetElapsedTime(started), null, interruption);
                row = row.With(await Intervener.RunAsync(game, changes, new Trials(runner, 1, control), measured));
            }
        }
        catch (Exception failure) when (failure is not (SurroundingsException or OutOfMemoryException))
        {
            row = new StudyRow(CellIndex, Index, EfficiencyStatus.Failed) { Reason = failure.Message };
        }

        interruption.ThrowIfCancellationRequested();
        return row;
    }

    private long SeedFor(Purpose purpose) =>
        SeededRandom.Derive(Rules.Seed, Rules.Paired == true ? 0 : CellIndex, Index, (long)purpose);
}
