using System.Text.Json;
using Dspi.Core.Games;
using Dspi.Core.Runs;
using Dspi.Formats.Json;
using Dspi.Formats.Text;

namespace Dspi.Formats.Results;

internal sealed class ResultWriter(Game game, Utf8JsonWriter json)
{
    /// <summary>Writes a result's members into an open object.</summary>
    public void WriteMembers(Result result)
    {
        json.WriteString("format", ResultFile.Format);
        json.WriteString("status", Words.Kebab(result.Status));
        json.WriteCause(result.Limit, result.Reason);
        json.WriteString("method", result.Method);
        json.WriteNumber("rounds", result.Rounds);
        json.WriteFigure("welfare", result.Welfare);
        json.WriteFigure("regret", result.Regret);
        json.WriteGap(result.Gap);
        if (game.Adversary != AdversaryKind.ShortestPath)
            json.WriteString("adversary", Words.Kebab(game.Adversary));
        if (game.Network.Sites.Kind != SiteKind.Arcs)
            json.WriteString("sites", Words.Kebab(game.Network.Sites.Kind));
        if (result.Bound is not null)
            json.WriteFigure("bound", result.Bound);
        if (result.Proved is { } proved)
            json.WriteBoolean("proved", proved);
        if (result.Messages > 0)
            json.WriteNumber("messages", result.Messages);
        if (result.Stages.Count > 0)
            json.WriteObjects("stages", result.Stages, WriteStage);
        if (game.HasPrivateAgents)
        {
            json.WriteTexts(
                "checkedInOwnSilo", game.Agents.Where(agent => agent.IsPrivate).Select(agent => agent.Name));
        }

        json.WriteObjects("agents", result.Agents, WriteAgent);
        if (result.Cycle is not null)
            json.WriteObjects("cycle", result.Cycle, WriteStep);
    }

    /// <summary>Writes a move as a map from site ids to amounts.</summary>
    public void WriteMove(string key, Move move)
    {
        json.WriteStartObject(key);
        foreach (var (site, amount) in move.Purchases)
            json.WriteFigure(game.Network.Sites.Id(site), amount);
        json.WriteEndObject();
    }

    private void WriteStage(StageResult stage)
    {
        json.WriteString("method", stage.Method);
        json.WriteNumber("rounds", stage.Rounds);
        json.WriteNumber("pivots", stage.Pivots);
    }

    public void WriteAgent(AgentResult agent) => WriteAgent(agent, game.Agents[game.IndexOfAgent(agent.Name, "")]);

    private void WriteAgent(AgentResult agent, Agent described)
    {
        json.WriteString("name", agent.Name);
        if (agent.Probability is not null)
            json.WriteFigure("probability", agent.Probability);
        json.WriteFigure("baseline", agent.Baseline);
        json.WriteFigure("value", agent.Value);
        json.WriteFigure("bestResponse", agent.BestResponse);
        json.WriteFigure("spent", agent.Spent);
        if (agent.Content is { } content)
            json.WriteBoolean("content", content);
        json.WriteGiveUpAndPlaces(described);
        if (described.GiveUpLength is not null && agent.Path is not null)
        {
            json.WriteBoolean("givesUp", agent.GivesUp);
            json.WriteBoolean("cutOff", agent.IsCutOff);
        }

        json.WriteTexts("path", agent.Path?.Select(game.Network.ArcId));
        if (agent.Use is { } use)
        {
            (string, double?)[] figures =
                [("givenUp", agent.GivenUp), ("flowBefore", agent.FlowBefore), ("flowAfter", agent.FlowAfter),
                    ("unmet", agent.Unmet)];
            foreach (var (key, figure) in figures.Where(entry => entry.Item2 is not null))
                json.WriteFigure(key, figure);
            if (agent.Cut is { } cut)
                json.WriteTexts("cut", cut.Select(game.Network.ArcId));
            json.WriteStartObject("use");
            foreach (var (arc, weight) in use)
                json.WriteFigure(game.Network.ArcId(arc), weight);
            json.WriteEndObject();
        }

        if (agent.Types is { } types)
            json.WriteObjects("types", types.Zip(described.Types), type => WriteAgent(type.First, type.Second.Agent));
        else if (agent.Mix is null)
            WriteMove("interdiction", agent.Move);
        else
            json.WriteObjects("mix", agent.Mix, WriteMixEntry);
    }

    private void WriteMixEntry(MixEntry entry)
    {
        json.WriteFigure("probability", entry.Probability);
        WriteMove("interdiction", entry.Move);
    }

    public void WriteStep(CycleStep step)
    {
        json.WriteString("agent", game.Agents[step.Agent].Name);
        if (step.Type is { } type)
            json.WriteString("type", game.Agents[step.Agent].Types[type].Name);
        json.WriteFigure("value", step.Value);
        WriteMove("interdiction", step.Move);
    }
}
