using System.CommandLine;
using Dspi.Client.Input;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Formats;
using Dspi.Formats.Text;

namespace Dspi.Client.Commands;

internal sealed class GenerateCommand : Command
{
    private readonly NumberOption<int> agents =
        new("--agents", "N", "The number of agents (default 3; for a ladder 2)");
    private readonly NumberOption<double> epsilon =
        new("--epsilon", "E", "What a rail costs more than a rung (default 2)");
    private readonly NumberOption<int> nodes = new("--nodes", "N", "The number of nodes (default 10)");
    private readonly NumberOption<double> density =
        new("--density", "D", "The share of all possible arcs (default 0.5)");
    private readonly NumberOption<int> side = new("--side", "N", "The nodes along one side (default 10)");
    private readonly NumberOption<double> budget = new("--budget", "B", "Each agent's budget (default 50)");
    private readonly NumberOption<long> seed = new("--seed", "N", "Fixes the game, on every platform (default 1)");
    private readonly Option<bool> discrete = new("--discrete") { Description = "Make a game of 0/1 interdiction" };
    private readonly Option<bool> json = new("--json") { Description = "Changes nothing: a game is always JSON" };

    private readonly Choice<bool> commonCosts = new(
        "--costs", "Each agent draws its own costs, or all share one set (default own)", ("own", false),
        ("common", true));

    private readonly Choice<AdversaryKind> adversary = CommonOptions.Adversary();
    private readonly NumberOption<int> trips =
        new("--trips-per-agent", "N", "Each agent's trips, of weight 1 (default 1)");
    private readonly Terminal terminal;

    public GenerateCommand(Terminal terminal)
        : base("generate", "Print a made-up game")
    {
        this.terminal = terminal;
        AddKind("ladder", "The paper's ladder", [epsilon],
            parsed => new LadderRecipe(agents.Read(parsed) ?? 2, epsilon.Read(parsed) ?? 2));
        AddKind(
            "random", "The paper's random graph", [nodes, density, commonCosts, adversary, trips],
            parsed => new RandomRecipe(
            nodes.Read(parsed) ?? 10, agents.Read(parsed) ?? 3, density.Read(parsed) ?? 0.5,
            commonCosts.Read(parsed) ?? false));
        AddKind("grid", "A square grid of two-way streets", [side, budget, adversary, trips], parsed => new GridRecipe(
            side.Read(parsed) ?? 10, agents.Read(parsed) ?? 3, budget.Read(parsed) ?? 50));
    }

    private void AddKind(string name, string description, Option[] own, Func<ParseResult, Recipe> read)
    {
        var kind = new Command(name, description);
        kind.AddOptions([agents, .. own, discrete, seed, json]);
        kind.SetAction(parsed => Print(parsed, read(parsed)));
        Add(kind);
    }

    private void Print(ParseResult parsed, Recipe recipe)
    {
        var kind = adversary.Read(parsed) ?? default;
        bool isDiscrete = parsed.GetValue(discrete) || kind == AdversaryKind.Evader;
        recipe = recipe with
        {
            Interdiction = isDiscrete ? InterdictionKind.Discrete : InterdictionKind.Continuous,
            Adversary = kind,
            TripsPerAgent = trips.Read(parsed) ?? 1,
        };
        try
        {
            recipe.Check();
        }
        catch (InputException fault) when (fault.Place is not null)
        {
            throw new InputException($"--{Words.Kebab(fault.Place)}", fault.Cause);
        }

        GameFile.Write(recipe.Generate(seed.Read(parsed) ?? 1), terminal.Output);
    }
}
