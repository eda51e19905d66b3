namespace Dspi.Core.Games;

/// <summary>The largest inputs accepted. Readers and generators refuse before they allocate for more.</summary>
internal static class Limits
{
    public const int Arcs = 10_000_000;
    public const int Nodes = 10_000_000;
    public const int Agents = 10_000;

    /// <summary>Each agent keeps its own view of every arc, so memory grows with this product.</summary>
    public const long ArcsTimesAgents = 500_000_000;

    /// <summary>The product of the agents' numbers of moves in a mixed profile. Each combination is valued.</summary>
    public const int MixCombinations = 20_000;

    /// <summary>The trips of one agent.</summary>
    public const int Trips = 2_000_000;

    public const int Scenarios = 10_000;

    /// <summary>Each scenario has numbers of its own on every arc.</summary>
    public const long ArcsTimesScenarios = 100_000_000;

    /// <summary>The product of the agents' numbers of types. Each combination is valued, and planned for.</summary>
    public const int TypeCombinations = 4_096;

    /// <summary>
    /// All trips, in each scenario and against each combination of the others' types. Each keeps a path.
    /// </summary>
    public const long Commodities = 10_000_000;

    /// <summary>The size of a file, after any unzipping.</summary>
    public const int FileBytes = 2_000_000_000;

    /// <summary>How many times its size a gzip file may grow. Real networks stay below 30.</summary>
    public const int GzipRatio = 200;

    /// <summary>The vertices of all the lines of a map.</summary>
    public const int Vertices = 50_000_000;

    /// <summary>The width of a table in a file, and its rows times its columns.</summary>
    public const int Columns = 2_000;
    public const long Cells = 500_000_000;

    /// <summary>With numbers in this range, no product or quotient that a solver forms overflows.</summary>
    public const double LargestNumber = 1e50;
    public const double SmallestCost = 1e-50;

    /// <summary>Refuses a game of these dimensions if it is past a limit.</summary>
    public static void CheckSize(long nodes, long arcs, long agents)
    {
        CheckCount(nodes, Nodes, "nodes");
        CheckCount(arcs, Arcs, "arcs");
        CheckCount(agents, Agents, "agents");
        CheckCount(arcs * agents, ArcsTimesAgents, "arcs times agents");
    }

    /// <summary>Refuses this many trips if they are past a limit.</summary>
    public static void CheckTrips(long trips, long scenarios)
    {
        CheckCount(trips, Trips, "trips");
        CheckCommodities(trips * scenarios);
    }

    public static void CheckCommodities(long count) =>
        CheckCount(count, Commodities, "trips times scenarios times combinations of types");

    /// <summary>Refuses this many scenarios on a network if they are past a limit.</summary>
    public static void CheckScenarios(long scenarios, long arcs)
    {
        CheckCount(scenarios, Scenarios, "scenarios");
        CheckCount(arcs * scenarios, ArcsTimesScenarios, "arcs times scenarios");
    }

    /// <summary>Why a capacity cannot be used, or null if it can. It may be infinite.</summary>
    public static string? FaultOfCapacity(double value) =>
        double.IsPositiveInfinity(value) ? null : FaultOfAmount("capacity", value);

    /// <summary>Why an arc cannot have these chances to be passed unseen, without and with a sensor; or null.</summary>
    public static string? FaultOfEvasion(double evasion, double interdicted) =>
        evasion is not (> 0 and <= 1) ? $"the evasion is {evasion}, but it must be more than 0 and at most 1"
        : interdicted >= 0 && interdicted <= evasion ? null
        : $"the evasionInterdicted is {interdicted}, but it must lie between 0 and the evasion of {evasion}";

    /// <summary>By the agents' numbers of moves. Two agents have no limit, since each faces only a list.</summary>
    public static bool AreTooManyToMix(int[] moves) =>
        moves.Length > 2 && moves.Aggregate(1.0, (all, own) => all * own) > MixCombinations;

    /// <summary>Why a length, extension or budget cannot be used, or null if it can.</summary>
    public static string? FaultOfAmount(string name, double value) => value switch
    {
        < 0 => $"the {name} is {value}, but it cannot be negative",
        <= LargestNumber => null,
        _ => $"the {name} is {value}, but it must be a number up to {LargestNumber}",
    };

    /// <summary>Why a cost cannot be used, or null if it can. Infinity means that the agent may not act.</summary>
    public static string? FaultOfCost(double value) => value switch
    {
        <= 0 => $"the cost is {value}, but it must be more than 0",
        (>= SmallestCost and <= LargestNumber) or double.PositiveInfinity => null,
        _ => $"the cost is {value}, but it must lie between {SmallestCost} and {LargestNumber}",
    };

    private static void CheckCount(long count, long limit, string what)
    {
        if (count > limit)
            throw new InputException(null, $"{count:N0} {what} are more than the limit of {limit:N0}");
    }
}
