using System.CommandLine;
using Dspi.Core.Runs;

namespace Dspi.Client.Hosting;

/// <summary>The options that say where a command computes.</summary>
internal sealed class Venue
{
    private readonly Option<bool> direct = new("--direct") { Description = "Compute in this process, without the actor runtime" };

    public Venue(Command command) => command.Add(direct);

    public Task<IJobRunner> OpenAsync(ParseResult parsed, Terminal terminal) => Task.FromResult<IJobRunner>(new DirectRunner());
}
