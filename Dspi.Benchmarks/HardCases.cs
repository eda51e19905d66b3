using Dspi.Core.Games;
using Dspi.Formats;

namespace Dspi.Benchmarks;

/// <summary>
/// The hard discrete games, and the right values of their agents' best responses when nobody else acts.
/// </summary>
internal static class HardCases
{
    public static readonly (string Name, double[] Values)[] Roads =
    [
        ("chicago-sketch-k10", [79.5, 132.5, 82.8, 86.33]),
        ("chicago-regional-k10", [57.81, 77.81, 51.178, 97.441]),
        ("austin-k10", [38.2599, 88.3437, 90.7221, 73.1697]),
        ("sydney-k10", [30.45, 101.88, 51.89, 46.9]),
    ];

    /// <summary>Lozano and Borrero's grids, at a budget of 5.</summary>
    public static readonly (int Side, double[] Values)[] Grids =
        [(20, [361, 394, 411, 389, 424]), (30, [503, 550, 532, 564, 515])];

    /// <summary>Absolute: the right values are given to this.</summary>
    private const double Digits = 1e-4;

    public static Game Road(string name, double? budget = null)
    {
        var game = GameFile.Load(Beside("cases", "checkpoints", $"{name}.json"));
        return new Game(game.Network, game.Agents.Select(agent => agent.With(budget ?? agent.Budget, agent.Costs)),
            game.Rules, name);
    }

    public static Game Grid(int side, int number, double budget)
    {
        string path = Path.GetTempFileName();
        try
        {
            string network = Beside("networks", "grids", $"Grid{side}x{side}_100-100_{number}.txt");
            File.WriteAllText(path, System.Text.Json.JsonSerializer.Serialize(
                new { interdiction = "discrete", network, agents = new[] { new { name = "one", budget } } }));
            return GameFile.Load(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Refuses to go on timing a solver that is wrong.</summary>
    public static void Expect(double right, double? found, string name)
    {
        if (!(Math.Abs(right - found.GetValueOrDefault()) <= Digits))
            throw new InvalidOperationException($"{name}: a solver gave {found} for {right}");
    }

    public static string Beside(params string[] parts) =>
        Path.GetFullPath(Path.Combine([Path.GetDirectoryName(Bench.PathOf("any"))!, "..", .. parts]));
}
