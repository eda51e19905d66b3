using Dspi.Client;

using var interruption = new CancellationTokenSource();
using var ctrlC = Interruptions.Watch(interruption);
return await Cli.RunAsync(args, Terminal.OfProcess(interruption.Token));
