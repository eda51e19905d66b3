namespace Dspi.Core.Responses.Benders;

/// <summary>
/// The sites that some cut has used, numbered as they come, so that a master's arrays stay short on a large network.
/// </summary>
internal sealed class Links(int siteCount)
{
    /// <summary>The link of no site. What a buyer puts there is the money that it does not spend.</summary>
    public const int Unspent = 0;

    private readonly int[] linkOf = new int[siteCount];
    private readonly List<int> sites = [-1];

    public int Count => sites.Count;

    public int SiteOf(int link) => sites[link];

    /// <summary>A site's link, or <see cref="Unspent"/> if it has none yet.</summary>
    public int Find(int site) => linkOf[site];

    public int Of(int site)
    {
        if (linkOf[site] == Unspent)
        {
            linkOf[site] = sites.Count;
            sites.Add(site);
        }

        return linkOf[site];
    }
}
