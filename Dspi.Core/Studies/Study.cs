using Dspi.Core.Games;
using Dspi.Core.Sampling;
using Dspi.Core.Transfer;

namespace Dspi.Core.Studies;

/// <summary>A study as a user submits it.</summary>
/// <param name="Name">Its name in the store.</param>
/// <param name="Instances">The instances of each cell.</param>
/// <param name="Definition">Its rules and cells.</param>
/// <param name="Networks">The networks that its cells name, by hash.</param>
internal sealed record Study(
    string Name, int Instances, StudyDefinition Definition, IReadOnlyDictionary<string, StudyNetwork> Networks)
{
    public const int MostCells = 10_000;
    public const int MostInstances = 100_000_000;
    public const int MostStarts = 1_000_000;
    private const int LongestName = 100;

    /// <summary>Why a name cannot be a study's, or null if it can.</summary>
    public static string? FaultOfName(string name) =>
        name.Length is 0 or > LongestName || name[0] == '-' || name.Any(char.IsControl)
            ? $"a study's name has 1 to {LongestName} printable characters, and does not start with a dash"
            : null;

    /// <summary>
    /// Refuses a cell whose settings, at either end of their ranges, give no game or too large a one.
    /// </summary>
    public static void CheckCell(StudyRules rules, Cell cell, StudyNetwork? network)
    {
        if (!cell.Settings.Select(setting => setting.Key).SequenceEqual(Cell.NumericKeys(rules.Generator)))
            throw new InputException(null, "its keys are not those of the generator");
        if (cell.Settings.FirstOrDefault(setting => !(setting.Low <= setting.High)) is { } backward)
            throw new InputException(backward.Key, $"the range {backward} must run from low to high");
        for (int corner = 0; corner < 1 << cell.Settings.Count; corner++)
        {
            double[] ends =
                [.. cell.Settings.Select((setting, bit) => (corner >> bit) % 2 == 0 ? setting.Low : setting.High)];
            Instance.RecipeOf(rules, cell, ends, network).Check();
        }

        if (cell.Scale is { } scale && Limits.FaultOfAmount("value", scale) is { } fault)
            throw new InputException("scale", fault);
        if (cell.Share is not null && cell.Intervention != "fund")
            throw new InputException("share", "only a cell with \"intervention\": \"fund\" has one");
        if (rules.Generator != Generator.Game && Cell.OptionalKeys(rules, [cell]).Count == 0)
            return;
        var own = cell.RulesWithin(rules);
        var game = rules.Generator == Generator.Game
            ? new Instance(rules, cell, 0, 0).Generate(network)
            : SmallestGame(rules, Math.Min(2, cell.TripsPerAgent ?? 1));
        own.ToOptions(own.Seed).Check(game);
        cell.Interventions(own.ToOptions(own.Seed))?.Check(game);
    }

    /// <summary>Refuses rules that no game of their kind could be played by.</summary>
    public static void CheckRules(StudyRules rules)
    {
        CheckCount("starts", rules.Starts, MostStarts);
        rules.ToOptions(rules.Seed).Check(SmallestGame(rules, 1));
    }

    /// <summary>The oldest format that can hold it. A release that would ignore a setting must refuse it.</summary>
    public int StoreFormat() =>
        Definition.Rules is { Gap: null, Adversary: null, Paired: null, Generator: not Generator.Game }
        && Cell.OptionalKeys(Definition.Rules, Definition.Cells).Count == 0
            && Networks.Values.All(one => one.Network.Sites.IsPlain) ? 1 : 2;

    /// <summary>Holds a study to the limits of the command line, wherever it came from.</summary>
    public void Check()
    {
        if (FaultOfName(Name) is { } fault)
            throw new InputException("name", fault);
        CheckCount("instances", Instances, MostInstances);
        CheckCount("cells", Definition.Cells.Count, MostCells);
        CheckRules(Definition.Rules);
        if (Networks.Any(entry => PlainJson.Hash(entry.Value) != entry.Key))
            throw new InputException("network", "its content does not match its hash");
        foreach (var cell in Definition.Cells)
        {
            CheckCell(
                Definition.Rules, cell, cell.Network is null ? null : Networks.GetValueOrDefault(cell.Network.Hash));
        }
    }

    /// <summary>A game of the kind, to try the settings on.</summary>
    private static Game SmallestGame(StudyRules rules, int trips) =>
        new GridRecipe(
            2, 1,
            1)
        {
            Interdiction = rules.Interdiction,
            Adversary = rules.Adversary.GetValueOrDefault(),
            TripsPerAgent = trips,
        }.Generate(0);

    private static void CheckCount(string key, int count, int most)
    {
        if (count < 1 || count > most)
            throw new InputException(key, $"there are {count:N0}, but there must be between 1 and {most:N0}");
    }
}
