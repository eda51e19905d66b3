using Dspi.Benchmarks;

// Each benchmark prints a Markdown table, and takes the arguments that follow its name.
(string Name, string Measures, Func<string[], Task> Run)[] benchmarks =
[
    ("responses", "continuous best responses: native against GLOP and CLP", ResponseBenchmark.RunAsync),
    ("solves", "whole certified solves of the large road games, on both engines", SolveBenchmark.RunAsync),
    ("scaling", "time and memory with ten times the agents or the arcs", ScalingBenchmark.RunAsync),
    ("tool", "start-up time and peak memory of the installed dspi", ToolBenchmark.RunAsync),
    ("city", "the whole solve of the city grid from CSV files", ToolBenchmark.RunCityAsync),
    ("stopping", "how soon dspi ends after Ctrl-C, a closed pipe and a time limit", StoppingBenchmark.RunAsync),
    ("sweep", "how many games each method certifies", SweepBenchmark.RunAsync),
    ("hard", "the grids on which rounds stall, with a minute for each", SweepBenchmark.RunHardAsync),
    ("table4", "the paper's Table 4: ladders by rounds, by pivots, and discrete", PaperBenchmark.RunTable4Async),
    ("order", "the paper's experiment on the order of turns", PaperBenchmark.RunOrderAsync),
    ("discrete", "easy discrete best responses: native against the tight MIP", DiscreteBenchmark.RunAsync),
    ("checkpoints", "hard discrete best responses: native against the tight MIP", HardResponseBenchmark.RunAsync),
    ("hard-discrete", "whole hard discrete games and plans, with a minute for each", HardGameBenchmark.RunAsync),
    ("trips", "continuous responses to many trips: native against GLOP and CLP", TripBenchmark.RunAsync),
    ("many-trips", "time and memory with ten times the trips", TripBenchmark.RunScalingAsync),
    ("flows", "responses to maximum and least-cost flows: native against OR-Tools", FlowBenchmark.RunAsync),
    ("sensors", "responses to smugglers: native against the compact MIP, with a minute for each",
        SensorBenchmark.RunAsync),
    ("exact", "the sizes that the exact search finishes in a minute", ExactSearchBenchmark.RunAsync),
    ("planners", "native planners against the compact LP", PlannerBenchmark.RunAsync),
    ("large-plans", "plans of a large grid and of the city grid", PlannerBenchmark.RunLargeAsync),
    ("ortools-memory", "memory over thousands of OR-Tools solves", OrToolsMemoryBenchmark.RunAsync),
    ("reading", "time and memory to read a network, at one and ten times Sydney's size", ReadingBenchmark.RunAsync),
    ("maps", "time and memory to read maps of up to a million road segments", ReadingBenchmark.RunMapsAsync),
    ("studies", "study instances a second: grains, direct, cores and engines", StudyBenchmark.RunRatesAsync),
    ("million", "a study of a million of the paper's games", StudyBenchmark.RunMillionAsync),
    ("growth", "time and memory of a million tiny instances against a tenth of that", StudyBenchmark.RunGrowthAsync),
    ("silos", "two silos against one", ClusterBenchmark.RunScalingAsync),
    ("recovery", "how soon a study goes on after a fault", ClusterBenchmark.RunRecoveryAsync),
    ("ceiling", "the study grain with empty work, and messages and writes an instance", CeilingBenchmark.RunAsync),
    ("against", "this build against another, whose folder follows the name", OtherBuildBenchmark.RunAsync),
];

var chosen = benchmarks.Where(benchmark => args switch
{
    ["all"] => benchmark.Name != "against",
    _ => benchmark.Name == args.FirstOrDefault(),
}).ToList();
if (chosen.Count == 0)
{
    Console.Error.WriteLine("Name a benchmark, or all:");
    foreach (var (name, measures, _) in benchmarks)
        Console.Error.WriteLine($"  {name,-16}{measures}");
    return 2;
}

foreach (var (name, measures, run) in chosen)
{
    Console.WriteLine($"\n### {name}: {measures}\n");
    await run(args[1..]);
}

return 0;
