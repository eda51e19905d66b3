using Dspi.Benchmarks;

// Each benchmark prints a Markdown table, and takes the arguments that follow its name.
(string Name, string Measures, Func<string[], Task> Run)[] benchmarks =
[
    ("responses", "continuous best responses: native against GLOP and CLP", ResponseBenchmark.RunAsync),
    ("discrete", "discrete best responses: native against the compact MIP", DiscreteBenchmark.RunAsync),
    ("exact", "the sizes that the exact search finishes in a minute", ExactSearchBenchmark.RunAsync),
    ("planners", "native planners against the compact LP", PlannerBenchmark.RunAsync),
    ("ortools-memory", "memory over thousands of OR-Tools solves", OrToolsMemoryBenchmark.RunAsync),
];

var chosen = benchmarks.Where(benchmark => args is ["all"] || benchmark.Name == args.FirstOrDefault()).ToList();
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
