using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Core.Planning;
using Dspi.Core.Runs;
using Dspi.Core.Studies;
using Dspi.Formats.Games;
using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Studies;

/// <summary>Reads study files, the JSON format <c>dspi-study/1</c>.</summary>
internal static class StudyFile
{
    public const string Format = "dspi-study/1";

    private static readonly string[] Keys =
    [
        "name", "seed", "interdiction", "generator", "cells", "instances", "starts", "startFrom", "exact", "method",
        "maxRounds", "tau", "penalty", "engine", "tolerance", "gap", "timeLimit", "sites", "adversary", "paired",
    ];

    public static Study Read(InputFile file)
    {
        var fields = JsonInput.Parse(file).Document(Format, Keys);
        string name = fields.Required("name").Name();
        if (Study.FaultOfName(name) is { } fault)
            throw fields.Required("name").Error(fault);
        int instances = (int)fields.Required("instances").Integer(1, Study.MostInstances);
        var rules = ReadRules(fields);
        if (rules.Generator == Generator.Game)
        {
            fields.Forbid(
                "is the game file's to say, with the generator \"game\"", "interdiction", "adversary", "sites");
        }

        var sites = fields["sites"]?.OneOf<SiteKind>() ?? default;
        if (sites != SiteKind.Arcs && rules.Generator != Generator.Network)
            fields.Forbid("other than arcs need the generator \"network\"", "sites");
        var reader = new CellReader(rules, sites);
        var cells = reader.Read(fields.Required("cells"));
        return new Study(name, instances, new StudyDefinition(reader.Rules, cells), reader.Networks);
    }

    private static StudyRules ReadRules(JsonFields fields)
    {
        var defaults = new StudyRules { Generator = fields.Required("generator").OneOf<Generator>() };
        var (adversary, interdiction) = GameReader.ReadKinds(fields);
        var rules = defaults with
        {
            Interdiction = interdiction,
            Adversary = adversary == AdversaryKind.ShortestPath ? null : adversary,
            Paired = fields["paired"]?.Boolean() == true ? true : null,
            Seed = fields["seed"]?.Integer() ?? defaults.Seed,
            Starts = (int?)fields["starts"]?.Integer(1, Study.MostStarts) ?? defaults.Starts,
            StartFrom = fields["startFrom"]?.OneOf<StartingProfiles>() ?? defaults.StartFrom,
            Exact = fields["exact"]?.Boolean() ?? defaults.Exact,
            Method = fields["method"]?.OneOf<Method>() ?? defaults.Method,
            MaxRounds = (int?)fields["maxRounds"]?.Integer(0, int.MaxValue),
            Tau = fields["tau"]?.Number() ?? defaults.Tau,
            Penalty = fields["penalty"]?.OneOf<Penalty>() ?? defaults.Penalty,
            Engine = fields["engine"]?.OneOf("native", "ortools") == "ortools" ? Engine.OrTools : Engine.Native,
            Tolerance = fields["tolerance"]?.Number() ?? defaults.Tolerance,
            Gap = fields["gap"]?.Number() is { } gap and not 0 ? gap : null,
            TimeLimit = fields["timeLimit"]?.Number() is { } seconds ? RunOptions.LimitOf(seconds) : null,
        };
        try
        {
            Study.CheckRules(rules);
            return rules;
        }
        catch (InputException fault)
        {
            // The model names a setting by its option; here it is a key.
            string? key = Array.Find(Keys, key => Words.Fold(key) == Words.Fold(fault.Place ?? ""));
            throw key is not null && fields[key] is { } value
                ? value.Error($"\"{key}\": {fault.Cause}")
                : fields.Owner.Locate(fault);
        }
    }
}
