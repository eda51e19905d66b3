using System.CommandLine;
using Dspi.Core.Planning;

namespace Dspi.Client.Input;

/// <summary>The options of the commands that sample equilibria.</summary>
internal sealed class SamplingInput
{
    private readonly NumberOption<int> starts =
        new("--starts", "N", "How many runs, each in a random order, to sample (default 10)");

    private readonly Choice<StartingProfiles> startFrom = new(
        "--start-from", "Start each run with nobody acting, from a random profile, or each in turn (default both)",
        ("zero", StartingProfiles.Zero), ("random", StartingProfiles.Random), ("both", StartingProfiles.Both));

    private readonly MethodInput method;

    public SamplingInput(Command command)
    {
        command.AddOptions(starts, startFrom);
        method = new MethodInput(command);
    }

    public EfficiencyOptions Read(ParseResult parsed, RunInput run)
    {
        var defaults = new EfficiencyOptions();
        return new EfficiencyOptions
        {
            Starts = starts.Read(parsed) ?? defaults.Starts,
            StartFrom = startFrom.Read(parsed) ?? defaults.StartFrom,
            Solve = run.Read(parsed, method.Read(parsed)),
        };
    }
}
