using System.CommandLine;
using Dspi.Core;
using Dspi.Core.Runs;
using Dspi.Core.Studies;
using Dspi.Formats;
using Dspi.Formats.Text;

namespace Dspi.Client.Commands.Studies;

internal sealed class RegenerateCommand : BackendCommand
{
    private readonly Argument<string> name = new("NAME") { Description = "The study" };
    private readonly Argument<int> cell = new("CELL") { Description = "The row's cell, from 1" };
    private readonly Argument<int> instance = new("INSTANCE") { Description = "The row's instance, from 1" };

    public RegenerateCommand(Terminal terminal)
        : base("game", "Print the game of one row, for a closer look", terminal)
    {
        Add(name);
        Add(cell);
        Add(instance);
    }

    protected override async Task<int> RunAsync(ParseResult parsed)
    {
        await using var backend = await OpenAsync(parsed);
        var head = await FindAsync(backend, parsed.GetRequiredValue(name));
        var definition = await backend.Archive.DefinitionAsync(head.Id);
        var chosen = definition.InstanceAt(IndexOf(cell, head.Cells), IndexOf(instance, head.Instances));
        var game = await AbandonOnInterruptionAsync(() => StudyLog.RegenerateAsync(backend.Archive, head, chosen));
        GameFile.Write(game, Terminal.Output);
        Terminal.Error.WriteLine($"To get the row again: dspi efficiency GAME {string.Join(' ', OptionsOf(chosen))}");
        return ExitCode.Answered;

        int IndexOf(Argument<int> number, int count) =>
            parsed.GetValue(number) is var given && given >= 1 && given <= count
            ? given - 1
            : throw new InputException(number.Name, $"it is {given}, but this study has 1 to {count}");
    }

    /// <summary>The options with which <c>efficiency</c> plays the instance as the study did.</summary>
    private static IEnumerable<string> OptionsOf(Instance chosen)
    {
        var (rules, defaults) = (chosen.Cell.RulesWithin(chosen.Rules), new SolveOptions());
        return new[]
        {
            $"--seed {chosen.RunSeed} --starts {rules.Starts} --start-from {Words.Kebab(rules.StartFrom)}",
            rules.Exact ? "--exact" : null,
            rules.Method == defaults.Method ? null : $"--method {Words.Kebab(rules.Method)}",
            rules.MaxRounds is null ? null : $"--max-rounds {rules.MaxRounds}",
            rules.Tau == defaults.Tau ? null : $"--tau {rules.Tau}",
            rules.Penalty == defaults.Penalty ? null : $"--penalty {Words.Kebab(rules.Penalty)}",
            rules.Engine == defaults.Engine ? null : "--engine ortools",
            rules.Tolerance == defaults.Tolerance ? null : $"--tolerance {rules.Tolerance}",
            rules.Gap is { } gap ? $"--gap {gap}" : null,
            rules.TimeLimit is { } limit ? $"--time-limit {limit.TotalSeconds}" : null,
        }.OfType<string>();
    }
}
