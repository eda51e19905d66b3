using Dspi.Core.Certificates;
using Dspi.Core.Dynamics;
using Dspi.Core.Games;
using Dspi.Core.Jobs;
using Dspi.Core.Numerics;
using Dspi.Core.Responses;
using Dspi.Core.Responses.ShortestPath;
using Dspi.Core.Responses.ShortestPath.Continuous;
using Dspi.Core.Runs;
using Dspi.Core.Sampling;

namespace Dspi.Benchmarks;

/// <summary>
/// Records the calls of plain rounds, and replays the same calls through each solver, set-up included.
/// </summary>
internal static class ResponseBenchmark
{
    /// <summary>Relative: the solvers' values must agree this well, or the comparison means nothing.</summary>
    private const double Agreement = 1e-6;

    public static async Task RunAsync(string[] arguments)
    {
        (string Name, int Rounds, Func<Game[]> Games)[] kinds =
        [
            ("random, 10 nodes, 3 agents, density 0.5", 60, Seeds(new RandomRecipe(10, 3, 0.5))),
            ("random, 25 nodes, 7 agents, density 0.75", 60, Seeds(new RandomRecipe(25, 7, 0.75))),
            ("ladder, 50 agents", 60, Seeds(new LadderRecipe(50))),
            ("grid, side 30, 5 agents, budget 300", 6, Seeds(new GridRecipe(30, 5, 300))),
            ("grid, side 70, 4 agents, budget 500", 6, Seeds(new GridRecipe(70, 4, 500))),
            .. Bench.RoadGames.Select(name => (name, 60, (Func<Game[]>)(() => [Bench.Load(name)]))),
        ];

        // The runtime takes some seconds to compile hot code in full, and the first rows would pay for that.
        var warmUp = await Recording.OfAsync(new RandomRecipe(15, 4, 0.5).Generate(1), 60);
        Bench.Fastest(() => warmUp.Replay((PathView view) => new NetworkSimplex(view), CancellationToken.None), 6);
        var (ratios, isLowerBound) = (new List<double>(), false);
        Bench.Header("Game", "Arcs", "Calls", "native, µs", "GLOP, µs", "CLP, µs", "Ratio");
        foreach (var (name, rounds, games) in kinds.Where(kind => Bench.Wants(arguments, kind.Name)))
        {
            var recordings = new List<Recording>();
            foreach (var game in games())
                recordings.Add(await Recording.OfAsync(game, rounds));
            int calls = recordings.Sum(recording => recording.Calls.Count);
            var native = Time(recordings, (PathView view) => new NetworkSimplex(view));
            var glop = Time(recordings, (PathView view) => new LinearResponder(view, LinearProgram.Glop));
            var clp = Time(recordings, (PathView view) => new LinearResponder(view, LinearProgram.Clp));
            var better = clp.Value < glop.Value ? clp : glop;
            ratios.Add(better.Value / native.Value);
            isLowerBound |= better.IsLowerBound;
            Bench.Row(
                name, recordings[0].Game.Network.ArcCount, calls, native.Times(1e6 / calls), glop.Times(1e6 / calls),
                clp.Times(1e6 / calls), better.Times(1 / native.Value));
        }

        Bench.Row("geometric mean", "", "", "", "", "", new Figure(Bench.GeometricMean(ratios), isLowerBound));
    }

    public static Figure Time<TView>(List<Recording> recordings, Func<TView, IResponder> create)
        where TView : AgentView
    {
        using var limit = new CancellationTokenSource(Bench.Patience);
        try
        {
            return new Figure(Bench.Fastest(() => recordings.ForEach(calls => calls.Replay(create, limit.Token))));
        }
        catch (OperationCanceledException)
        {
            return new Figure(Bench.Patience.TotalSeconds, IsLowerBound: true);
        }
    }

    private static Func<Game[]> Seeds(Recipe recipe) => () =>
        [.. Enumerable.Range(1, 5).Select(seed => recipe.Generate(seed))];

    internal sealed record Recording(Game Game, List<(int Player, ImmutableArray<ArcAmount> Loads, double Best)> Calls)
    {
        public static async Task<Recording> OfAsync(Game game, int rounds, Profile? start = null)
        {
            var recording = new Recording(game, []);
            using var table =
                new GameSession(game, [.. game.Agents.Select((_, player) => new Recorder(recording, player))]);
            using var control = new RunControl();
            await new SolveJob(new SolveOptions { Method = Method.GaussSeidel, MaxRounds = rounds, Start = start })
                .RunAsync(table, control);
            return recording;
        }

        public void Replay<TView>(Func<TView, IResponder> create, CancellationToken limit)
            where TView : AgentView
        {
            var views = Game.Agents.Select(agent => (TView)AgentView.Of(Game, agent)).ToArray();
            var responders = new IResponder?[views.Length];
            try
            {
                foreach (var (player, loads, best) in Calls)
                {
                    views[player].Apply(loads.AsSpan());
                    responders[player]?.Update(loads.AsSpan());
                    double value = (responders[player] ??= create(views[player])).Respond(limit);
                    if (Math.Abs(value - best) > Agreement * best)
                        throw new InvalidOperationException($"{Game.Name}: a solver gave {value} for {best}");
                }
            }
            finally
            {
                Array.ForEach(responders, responder => responder?.Dispose());
            }
        }
    }

    /// <summary>Records each call that brings changed loads, and so makes the agent solve.</summary>
    private sealed class Recorder(Recording recording, int player) : IInterdictor, IDisposable
    {
        private readonly Interdictor agent = new(
            recording.Game.Network, recording.Game.Rules, recording.Game.Agents[player], player, Engine.Native);

        private readonly Dictionary<int, ArcAmount> unrecorded = [];
        private bool hasSolved;

        public async ValueTask<Reply> RespondAsync(Turn turn, CancellationToken cancellation)
        {
            var reply = await agent.RespondAsync(turn, cancellation);
            Remember(turn);
            if (!hasSolved || unrecorded.Count > 0)
                recording.Calls.Add((player, [.. unrecorded.Values], reply.BestResponse.GetValueOrDefault()));
            hasSolved = true;
            unrecorded.Clear();
            return reply;
        }

        public ValueTask<Witness> WitnessAsync(Turn turn, CancellationToken cancellation)
        {
            Remember(turn);
            return agent.WitnessAsync(turn, cancellation);
        }

        public ValueTask<bool> AttestAsync(Turn turn, Profile profile, CancellationToken cancellation) =>
            agent.AttestAsync(turn, profile, cancellation);

        public void Dispose() => agent.Dispose();

        private void Remember(Turn turn)
        {
            foreach (var load in turn.Loads.Span)
                unrecorded[load.Arc] = load;
        }
    }
}
