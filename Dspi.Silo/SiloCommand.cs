#nullable enable
using System.CommandLine;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Dspi.Core;
using Dspi.Core.Games;
using Dspi.Formats.Games;
using Dspi.Formats.Text;
using Dspi.Grains.Hosting;
using Microsoft.Extensions.Configuration;

namespace Dspi.Silo;

/// <summary>
/// The silo's settings. Each is taken from the first of: the option <c>--http-port</c>, the variable
/// <c>DSPI_HTTP_PORT</c>, and the key <c>Dspi:HttpPort</c> of the configuration.
/// </summary>
internal sealed class SiloCommand : RootCommand
{
    private const int MostCores = 4096;

    private readonly Option<bool> insecure = new("--insecure")
    {
        Description = "Allow addresses beyond this machine without TLS",
    };

    private readonly Option<string[]> agents = new("--agent")
    {
        Description = "The file of a private agent, which then plays only here; may be repeated",
        HelpName = "FILE.json",
    };

    public SiloCommand()
        : base("Runs one silo of a Dspi cluster. Settings also come from appsettings.json and DSPI_ variables.")
    {
        AddText("--cluster", "REDIS", "The Redis connection string of the cluster");
        AddText("--address", "IP|HOST", "Where to listen for silos and clients (default 127.0.0.1)");
        AddText("--port", "N", "The port for other silos (default 11111)");
        AddText("--gateway-port", "N", "The port for clients (default 30000); 0 takes none");
        AddText("--http-address", "IP|HOST", "Where to serve probes, metrics and the dashboard (default 127.0.0.1)");
        AddText("--http-port", "N", "Their port (default 8080); 0 turns HTTP off");
        AddText("--cores", "N", "How many instances of a study to play at once (default all cores)");
        Add(agents);
        AddText("--tls-certificate", "FILE.pem", "This silo's certificate for mutual TLS, and then any intermediates");
        AddText("--tls-key", "FILE.pem", "Its key, if that is not in the same file");
        AddText("--tls-authority", "FILE.pem", "The certificate that signed those of all silos and clients");
        Add(insecure);
    }

    /// <summary>
    /// The appsettings.json beside the program, then the one in the current folder, then the environment.
    /// </summary>
    public static IConfiguration LoadConfiguration()
    {
        try
        {
            return new ConfigurationBuilder()
                .AddJsonFile(Path.Combine(AppContext.BaseDirectory, "appsettings.json"), optional: true)
                .AddJsonFile(Path.GetFullPath("appsettings.json"), optional: true)
                .AddEnvironmentVariables()
                .Build();
        }
        catch (InvalidDataException failure)
        {
            throw new InputException(
                null, $"this is not valid JSON: {failure.GetBaseException().Message}", "appsettings.json");
        }
    }

    /// <summary>Parses the command line. An unknown option is refused with the nearest known one.</summary>
    public ParseResult ParseOrRefuse(IReadOnlyList<string> arguments)
    {
        var parsed = Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0)
            return parsed;
        if (parsed.UnmatchedTokens.FirstOrDefault(token => token.StartsWith('-')) is not { } unknown)
            throw new InputException(null, $"{parsed.Errors[0].Message} See 'dspi-silo --help'.");

        // What follows the name may be a connection string, with its password.
        string name = unknown.Split('=', ':')[0];
        string suggestion = Spelling.DidYouMean(name, Options.Select(option => option.Name));
        throw new InputException(
            name, $"there is no such option{(suggestion is "" ? "; see 'dspi-silo --help'" : suggestion)}");
    }

    /// <summary>
    /// Reads and checks the settings, and every file that they name. It opens no socket of the silo's.
    /// </summary>
    public SiloSettings Read(ParseResult parsed, IConfiguration configuration)
    {
        var source = new Source(parsed, configuration);
        bool isInsecure = parsed.GetValue(insecure) || Words.Flag(source.Configured("--insecure")) == true;
        var tls = ClusterTls.Load(
            source.Text("--tls-certificate"), source.Text("--tls-key"), source.Text("--tls-authority"), isInsecure,
            ClusterTls.ServerAuth, ClusterTls.ClientAuth);
        var address = source.Address("--address", tls);
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        {
            throw new InputException(
                "--address", "other silos are told to call this address, so it must be one of this machine's own");
        }

        int httpPort = source.Number("--http-port", 8080, 0, IPEndPoint.MaxPort);
        string redis = source.Text("--cluster")
            ?? throw new InputException("--cluster", "a silo needs the cluster's Redis");
        return new SiloSettings
        {
            Redis = new RedisAddress(redis, tls),
            Tls = tls,
            Address = address,
            Port = source.Number("--port", 11111, 1, IPEndPoint.MaxPort),
            GatewayPort = source.Number("--gateway-port", 30000, 0, IPEndPoint.MaxPort),
            Http = httpPort == 0 ? null : new IPEndPoint(source.Address("--http-address", tls), httpPort),
            DashboardPassword = source.Configured("--dashboard-password"),
            Resources = new SiloResources(source.Number("--cores", Environment.ProcessorCount, 0, MostCores))
            {
                PrivateAgents =
                    LoadAgents(parsed.GetValue(agents) is { Length: > 0 } paths ? paths : source.List("--agent")),
            },
            Configuration = configuration,
        };
    }

    private static Dictionary<string, Func<Network, AdversaryKind, Agent>> LoadAgents(IEnumerable<string> paths)
    {
        var byName = new Dictionary<string, Func<Network, AdversaryKind, Agent>>();
        foreach (string path in paths)
        {
            var file =
                PrivateAgentFile.Load(path, warning => Console.Error.WriteLine($"dspi-silo: warning: {warning}"));
            if (!byName.TryAdd(file.Name, file.Bind))
                throw new InputException(Agent.PlaceOf(file.Name), "another file describes this agent too", path);
        }

        return byName;
    }

    private void AddText(string name, string helpName, string description) =>
        Add(new Option<string>(name) { HelpName = helpName, Description = description });

    private sealed class Source(ParseResult parsed, IConfiguration configuration)
    {
        public string? Text(string option) => parsed.GetValue<string>(option) ?? Configured(option);

        public string? Configured(string option) =>
            new[] { configuration[$"DSPI_{option[2..].Replace('-', '_')}"], Section(option).Value }
                .FirstOrDefault(value => value is { Length: > 0 });

        public IEnumerable<string> List(string option) =>
            Configured(option)?.Split(Path.PathSeparator)
                ?? Section(option).GetChildren().Select(item => item.Value).OfType<string>();

        public int Number(string option, int otherwise, int least, int most)
        {
            if (Text(option) is not { } text)
                return otherwise;
            return int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most
                ? number
                : throw new InputException(option, $"\"{text}\" is not a whole number from {least} to {most}");
        }

        public IPAddress Address(string option, ClusterTls tls)
        {
            var address = Text(option) is not { } text ? IPAddress.Loopback
                : IPAddress.TryParse(text, out var literal) ? literal
                : Resolve(text)
                    ?? throw new InputException(option, $"\"{text}\" is neither an IP address nor a known host");
            tls.CheckAddress(address, option);
            return address;
        }

        private static IPAddress? Resolve(string host)
        {
            try
            {
                return Dns.GetHostAddresses(host).MinBy(address => address.AddressFamily != AddressFamily.InterNetwork);
            }
            catch (Exception failure) when (failure is SocketException or ArgumentException)
            {
                return null;
            }
        }

        private IConfigurationSection Section(string option) =>
            configuration.GetSection($"Dspi:{option.Replace("-", "")}");
    }
}
