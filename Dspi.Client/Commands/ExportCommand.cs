using System.CommandLine;
using Dspi.Client.Input;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats;
using Dspi.Formats.Exports;
using Dspi.Formats.Networks;
using Dspi.Formats.Results;
using Dspi.Formats.Text;

namespace Dspi.Client.Commands;

internal sealed class ExportCommand : Command
{
    private readonly Choice<Target> to = new(
        "--to", "The format", ("geojson", Target.GeoJson), ("gpkg", Target.Gpkg), ("csv", Target.Csv),
        ("graphml", Target.GraphML), ("json", Target.Json), ("nfg", Target.Nfg))
    {
        Required = true,
    };

    private readonly Option<string> result = new("--result")
    {
        Description = "Add the moves that solve, plan, efficiency or equilibria printed, and what they do",
        HelpName = "RESULT",
    };

    private readonly Option<string> outcome = new("--outcome")
    {
        Description = "One profile of several: planner, coordinated, worst or best; or an equilibrium's number",
        HelpName = "NAME",
    };

    private readonly Option<string> output = new("--output")
    {
        Description = "Write a file, rather than print",
        HelpName = "FILE",
    };

    private readonly GameInput input;
    private readonly Terminal terminal;

    public ExportCommand(Terminal terminal)
        : base("export", "Print a game and its result for a GIS, a spreadsheet or another tool")
    {
        this.terminal = terminal;
        this.AddOptions(to, result, outcome, output);
        input = new GameInput(this);
        SetAction(Export);
    }

    /// <summary>Each is also the ending of its files.</summary>
    private enum Target
    {
        GeoJson,
        Gpkg,
        Csv,
        GraphML,
        Json,
        Nfg,
    }

    private static Action<Stream> AsText(Action<TextWriter> write) => stream =>
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(text);
    };

    private void Export(ParseResult parsed)
    {
        var target = to.Read(parsed).GetValueOrDefault();
        string? resultPath = parsed.GetValue(result);
        if (resultPath is not null && target is Target.Json or Target.Nfg)
            throw new InputException(result.Name, "it goes with --to geojson, gpkg, csv or graphml");
        if (resultPath is null && parsed.GetValue(outcome) is not null)
            throw new InputException(outcome.Name, $"it goes with {result.Name}");
        var file = ReadOutput(parsed, target);
        var (game, loaded) = input.Load(parsed, terminal, findPositions: true);
        var profiles = resultPath is null ? [] : ReadProfiles(resultPath, parsed.GetValue(outcome), game);
        var write = target switch
        {
            Target.Nfg => AsText(text => NfgWriter.Write(game, text)),
            Target.Csv => AsText(text => ArcCsvWriter.Write(game, loaded, profiles, text)),
            Target.GraphML => stream => GraphMLWriter.Write(game, profiles, stream),
            Target.Json => stream => GameFile.Write(game, stream),
            _ => MapWriter(target, loaded, new MapLayers(game, loaded, profiles)),
        };
        if (file is null)
            write(terminal.Output);
        else
            file.Write(write);
    }

    private OutputFile? ReadOutput(ParseResult parsed, Target target)
    {
        if (parsed.GetValue(output) is not { } path)
        {
            return target == Target.Gpkg && terminal.OutputIsScreen
                ? throw new InputException(to.Name, $"a GeoPackage is not text; name a file with {output.Name}")
                : null;
        }

        string ending = (target, Path.GetExtension(path).ToLowerInvariant()) switch
        {
            (Target.GeoJson, ".json") => ".json",
            (Target.GraphML, ".xml") => ".xml",
            _ => $".{target.ToString().ToLowerInvariant()}",
        };
        OutputFile.CheckExtension(output, path, ending);
        return OutputFile.Read(parsed, output);
    }

    private Action<Stream> MapWriter(Target target, LoadedNetwork loaded, MapLayers layers)
    {
        var network = loaded.Network;
        int unplaced = Enumerable.Range(0, network.ArcCount).Count(arc => loaded.ShapeOfArc(arc).Length == 0);
        if (unplaced == network.ArcCount)
        {
            throw new InputException(
                to.Name,
                "a map needs coordinates; add them with --nodes, or \"nodes\" in a game file, or use --to csv");
        }

        if (unplaced > 0)
            terminal.Warn($"{Words.Count(unplaced, "arc")} will have no geometry, for lack of coordinates at an end");
        if (target == Target.Gpkg)
            return stream => GeoPackageWriter.Write([.. layers.Whole(), .. layers.Answers()], network.Crs, stream);
        var crs = GeoJsonWriter.SystemOf(network, terminal.Warn);
        return stream => GeoJsonWriter.Write(layers.Whole(), crs, stream);
    }

    private List<ExportedProfile> ReadProfiles(string path, string? chosen, Game game)
    {
        var outcomes = OutcomeReader.Read(InputFile.Open(path), game, chosen);
        foreach (string fault in outcomes.SelectMany(one => Overspending(one, game)).Distinct())
            terminal.Warn($"{path}: {fault}; is this the result of another game?");
        return outcomes.ConvertAll(one => new ExportedProfile(one.Name, new ProfileEffect(game, one.Mixes)));
    }

    private static IEnumerable<string> Overspending(Outcome outcome, Game game)
    {
        var bills = game.Players.Zip(outcome.Mixes).Where(pair => !pair.First.IsPrivate).Select(pair => (
            Who: Agent.PlaceOf(pair.First.Name), pair.First.Budget,
            Spent: pair.Second.Where(entry => entry.Probability > 0).Max(entry => entry.Move.CostAt(pair.First.Costs))))
            .ToList();
        if (outcome.IsPooled && bills.TrueForAll(bill => double.IsFinite(bill.Spent)))
            bills = [("the pooled plan", bills.Sum(bill => bill.Budget), bills.Sum(bill => bill.Spent))];
        foreach (var (who, budget, spent) in bills.Where(bill => !Precision.IsAffordable(bill.Spent, bill.Budget)))
        {
            yield return double.IsFinite(spent)
                ? $"{who} spends {spent}, which is more than its budget of {budget}"
                : $"{who} acts on a site where it may not";
        }
    }
}
