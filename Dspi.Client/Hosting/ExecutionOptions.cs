using System.CommandLine;
using Dspi.Client.Input;
using Dspi.Core;
using Dspi.Core.Jobs;
using Dspi.Grains.Hosting;
using Dspi.Grains.Runs;

namespace Dspi.Client.Hosting;

/// <summary>The options that say where a command computes. Orleans is not loaded until a silo is needed.</summary>
internal sealed class ExecutionOptions
{
    private readonly Option<bool> direct = new("--direct")
    {
        Description = "Compute in this process, without the actor runtime",
    };
    private readonly Option<bool> spread = new("--spread")
    {
        Description = "Put the interdictors on different silos of the cluster",
    };
    private readonly Option<string> cluster = new("--cluster")
    {
        Description = "Use the cluster of this Redis connection string",
        HelpName = "REDIS",
    };
    private readonly Option<string> certificate = new("--tls-certificate")
    {
        Description = "This client's certificate for the cluster, and then any intermediates",
        HelpName = "FILE.pem",
    };
    private readonly Option<string> key = new("--tls-key")
    {
        Description = "Its key, if that is not in the same file",
        HelpName = "FILE.pem",
    };
    private readonly Option<string> authority = new("--tls-authority")
    {
        Description = "The certificate that signed the cluster's",
        HelpName = "FILE.pem",
    };
    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = "Allow a cluster beyond this machine without TLS",
    };

    private Task<GrainConnection>? embedded;

    /// <summary>Adds the options to a command; <c>--spread</c> only to one that plays a single game.</summary>
    public ExecutionOptions(Command command, bool canSpread = true)
    {
        command.AddOptions(direct, cluster, certificate, key, authority, insecure);
        if (canSpread)
            command.Add(spread);
    }

    public bool IsDirect(ParseResult parsed) => parsed.GetValue(direct);

    /// <summary>Whether the command line names a cluster. Options that contradict that are refused.</summary>
    public bool IsCluster(ParseResult parsed)
    {
        if (parsed.GetValue(cluster) is not null)
        {
            return IsDirect(parsed)
                ? throw new InputException("--direct", "it cannot be combined with --cluster")
                : true;
        }

        Option? needless = Array.Find<Option>(
            [certificate, key, authority, insecure], option => parsed.GetResult(option) is { Implicit: false });
        return needless is null ? false : throw new InputException(needless.Name, "it applies only with --cluster");
    }

    /// <summary>
    /// Starts the embedded silo, if it will be needed, while the caller reads its input. Only a process of its own does
    /// so, since nothing but its exit stops that silo.
    /// </summary>
    public void Prepare(ParseResult parsed, Terminal terminal)
    {
        if (terminal.OwnsProcess && !IsDirect(parsed) && parsed.GetValue(cluster) is null)
            embedded = Task.Run(() => EmbeddedSilo.StartAsync(Environment.ProcessorCount));
    }

    public Task<IJobRunner> OpenAsync(ParseResult parsed, Terminal terminal)
    {
        if (!IsCluster(parsed) && IsDirect(parsed))
        {
            return parsed.GetValue(spread)
                ? throw new InputException("--spread", "it needs silos, so it cannot be combined with --direct")
                : Task.FromResult<IJobRunner>(new DirectRunner());
        }

        return OpenGrainsAsync(parsed, terminal);
    }

    public Task<GrainConnection> ConnectAsync(ParseResult parsed, Terminal terminal)
    {
        var tls = ClusterTls.Load(
            PathOf(certificate, "DSPI_TLS_CERTIFICATE"), PathOf(key, "DSPI_TLS_KEY"),
            PathOf(authority, "DSPI_TLS_AUTHORITY"), parsed.GetValue(insecure), ClusterTls.ClientAuth);
        return ClusterClient.ConnectAsync(
            new RedisAddress(parsed.GetValue(cluster) ?? "", tls), tls, terminal.Interruption);

        string? PathOf(Option<string> option, string variable) =>
            parsed.GetValue(option)
                ?? (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path ? path : null);
    }

    private async Task<IJobRunner> OpenGrainsAsync(ParseResult parsed, Terminal terminal)
    {
        var connection = IsCluster(parsed) ? await ConnectAsync(parsed, terminal)
            : embedded is not null ? (await embedded).Borrow()
            : await EmbeddedSilo.StartAsync(Environment.ProcessorCount);
        return new GrainRunner(connection, parsed.GetValue(spread));
    }
}
