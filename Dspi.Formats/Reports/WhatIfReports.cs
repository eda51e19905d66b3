using Dspi.Core.Games;
using Dspi.Core.WhatIf;
using Dspi.Formats.Json;
using Dspi.Formats.Networks;
using Dspi.Formats.Results;

namespace Dspi.Formats.Reports;

/// <summary>The pages for a sweep and for interventions.</summary>
internal sealed class WhatIfReports(Game game, LoadedNetwork loaded, string title, string verdict)
{
    public void Write(Sweep sweep, SweepOptions options, Stream stream)
    {
        var sites = game.Network.Sites;
        var map = new MapData(
            loaded, sweep.Sites.SelectMany(one => sites.Arcs(one.Site)),
            game.Agents.SelectMany(MapData.EndsOf)
                .Concat(sweep.Sites.Select(one => sites.Node(one.Site)).OfType<int>()));
        ReportPage.Write(stream, title, [.. MapData.Scripts, "sweep.js"], json =>
        {
            json.WriteString("verdict", verdict);
            json.WriteString("siteNoun", sites.Noun);
            WhatIfWriter.WriteMembers(json, sweep, game, options);
            map.WriteNetwork(json);
            json.WriteObjects("agents", game.Agents, agent => map.WriteAgent(json, agent, []));
            json.WriteObjects("places", sweep.Sites, one => map.WriteSite(json, one.Site));
        });
    }

    public void Write(Interventions found, InterventionOptions options, Stream stream) =>
        ReportPage.Write(stream, title, ["interventions.js"], json =>
        {
            json.WriteString("verdict", verdict);
            json.WriteString("unit", loaded.Unit);
            WhatIfWriter.WriteMembers(json, found, game, options);
        });
}
