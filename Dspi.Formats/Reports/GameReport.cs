using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Results;
using Dspi.Formats.Text;

namespace Dspi.Formats.Reports;

/// <summary>The page for a game: a map of one or more profiles, with their figures.</summary>
internal sealed class GameReport
{
    private const int MostRoundsDrawn = 1_500;

    private readonly Game game;
    private readonly MapData data;

    /// <summary>Null if every adversary has one route.</summary>
    private readonly UseViews? use;
    private readonly List<int>[] routesBefore;
    private readonly (Scene Scene, ProfileEffect Effect, List<int>[] Routes)[] scenes;

    /// <summary>The sites that anybody buys, in order. The page knows no others, and numbers them as here.</summary>
    private readonly int[] bought;

    private GameReport(Game game, LoadedNetwork loaded, IReadOnlyList<Scene> shown)
    {
        this.game = game;
        scenes = [.. shown.Select(scene =>
        {
            var effect = HasMoves(scene.Result) ? ProfileEffect.Of(game, scene.Result) : ProfileEffect.OfNothing(game);
            return (scene, effect, game.Agents.Select(effect.RouteAfter).ToArray());
        })];
        routesBefore = [.. game.Agents.Select(scenes[0].Effect.RouteBefore)];
        var routes = routesBefore.Concat(scenes.SelectMany(scene => scene.Routes)).SelectMany(route => route);
        var cycled = shown.SelectMany(scene => scene.Result.Cycle ?? [])
            .Select(step => step.Move).Concat(shown.SelectMany(scene => scene.Result.ToProfile().Moves))
            .SelectMany(move => move.Purchases.Select(purchase => purchase.Arc));
        bought =
            [.. scenes.SelectMany(scene => scene.Effect.Amounts).SelectMany(own => own.Keys).Union(cycled).Order()];
        var sites = game.Network.Sites;
        use = game.HasLonePaths ? null : new UseViews(game, shown.Select(scene => scene.Result).Where(HasMoves));
        var nodes = game.Agents.SelectMany(MapData.EndsOf)
            .Concat(bought.Select(sites.Node).OfType<int>());
        data = new MapData(
            loaded, routes.Concat(use?.Arcs ?? []).Concat(bought.SelectMany(site => sites.Arcs(site))), nodes);
    }

    /// <param name="game">The game.</param>
    /// <param name="loaded">Its network as it was read, with names and geometry.</param>
    /// <param name="title">The page's heading.</param>
    /// <param name="verdict">What was found and proved, in a sentence or two.</param>
    /// <param name="scenes">At least one profile. The page opens on the first.</param>
    /// <param name="stream">Where the page goes.</param>
    public static void Write(
        Game game, LoadedNetwork loaded, string title, string verdict, IReadOnlyList<Scene> scenes, Stream stream)
    {
        var report = new GameReport(game, loaded, scenes);
        ReportPage.Write(
            stream, title, [.. MapData.Scripts, "game-words.js", "game-use.js", "game-charts.js", "game.js"], json =>
        {
            json.WriteString("verdict", verdict);
            json.WriteBoolean("discrete", game.IsDiscrete);
            json.WriteString("siteNoun", game.Network.Sites.Noun);
            json.WriteString("adversary", Words.Kebab(game.Adversary));
            json.WriteBoolean("isUncertain", game.HasTypes || game.Network.Possible.Length > 1);
            report.data.WriteNetwork(json);
            report.use?.WriteCases(json, report.data);
            json.WriteObjects("sites", report.bought, site => report.WriteSite(json, site));
            json.WriteObjects(
                "agents", game.Agents.Zip(report.routesBefore),
                agent => report.data.WriteAgent(json, agent.First, agent.Second));
            json.WriteObjects(
                "scenes", report.scenes, scene => report.WriteScene(json, scene.Scene, scene.Effect, scene.Routes));
        });
    }

    /// <summary>A planner who sees the types has no one plan.</summary>
    private bool HasMoves(Result result) => !game.HasTypes || result.Agents.Any(agent => agent.Types is not null);

    private void WriteSite(Utf8JsonWriter json, int site)
    {
        var sites = game.Network.Sites;
        bool lengthens = game.Adversary.GoesByLength();
        double extension = game.Network.Possible.Sum(one => one.Probability * one.Network.Sites.Extensions[site]);
        bool isClosure = game.IsDiscrete && (lengthens
            ? extension == Sites.Closed
            : game.Adversary == AdversaryKind.MaxFlow);
        json.WriteString("id", sites.Id(site));
        data.WriteSite(json, site);
        json.WriteBoolean("isClosure", isClosure);
        json.WriteFigure("extension", !game.IsDiscrete || isClosure ? null : lengthens ? extension : 1);
        json.WriteFigure("cap", double.IsFinite(sites.Cap(site)) ? sites.Cap(site) : null);
    }

    private void WriteScene(Utf8JsonWriter json, Scene scene, ProfileEffect effect, List<int>[] routes)
    {
        var result = scene.Result;
        json.WriteString("label", scene.Label);
        json.WriteString("status", Words.Kebab(result.Status));
        json.WriteBoolean("isPlan", scene.IsPlan);
        json.WriteBoolean("isPooledPlan", scene.IsPooledPlan);
        json.WriteNumber("rounds", result.Rounds);
        json.WriteFigure("welfare", result.Welfare);
        json.WriteFigure("regret", result.Regret);
        json.WriteFigure("gap", result.Gap);
        json.WriteFigure("bound", result.Bound);
        json.WriteBoolean("mixed", result.Agents.Any(agent => agent.Mix is not null));
        json.WriteObjects("agents", result.Agents.Index(), entry =>
        {
            json.WriteFigure("baseline", entry.Item.Baseline);
            json.WriteFigure("value", entry.Item.Value);
            json.WriteFigure("bestResponse", entry.Item.BestResponse);
            json.WriteFigure("spent", entry.Item.Spent);
            json.WriteFigure("unmet", entry.Item.Unmet);
            json.WriteFigure("flowBefore", entry.Item.FlowBefore);
            json.WriteBoolean("givesUp", entry.Item.GivesUp);
            json.WriteBoolean("isCutOff", entry.Item.IsCutOff);
            data.WriteArcs(json, "route", routes[entry.Index]);
            WritePurchases(json, effect.Amounts[entry.Index]);
            json.WriteObjects("types", entry.Item.Types ?? [], type =>
            {
                json.WriteString("name", type.Name);
                json.WriteFigure("probability", type.Probability);
                json.WriteFigure("baseline", type.Baseline);
                json.WriteFigure("value", type.Value);
                json.WriteFigure("unmet", type.Unmet);
                json.WriteFigure("flowBefore", type.FlowBefore);
                WritePurchases(
                    json, new(type.Move.Purchases.ToDictionary(bought => bought.Arc, bought => bought.Amount)));
            });
        });
        json.WriteBoolean("hasMoves", HasMoves(result));
        if (HasMoves(result))
            use?.WriteResult(json, data, result, amounts => WritePurchases(json, amounts));

        int stride = (result.Trace.Count / MostRoundsDrawn) + 1;
        var rounds = result.Trace.Where((_, index) => index % stride == 0 || index == result.Trace.Count - 1);
        json.WriteObjects("trace", rounds, round =>
        {
            json.WriteNumber("round", round.Round);
            json.WriteString("stage", round.Stage);
            json.WriteFigure("regret", round.Regret);
        });
        json.WriteObjects("cycle", result.Cycle ?? [], step =>
        {
            json.WriteNumber("agent", step.Agent);
            WriteSites(json, step.Move.Purchases.Select(purchase => purchase.Arc));
            json.WriteFigure("value", step.Value);
        });
    }

    private void WritePurchases(Utf8JsonWriter json, SortedDictionary<int, double> amounts)
    {
        WriteSites(json, amounts.Keys);
        json.WriteNumbers("amounts", amounts.Values);
    }

    private void WriteSites(Utf8JsonWriter json, IEnumerable<int> sites) =>
        json.WriteNumbers("sites", sites.Select(site => (double)Array.BinarySearch(bought, site)));
}
