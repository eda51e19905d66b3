using StackExchange.Redis;

namespace Dspi.Silo;

/// <summary>Asks a Redis whether it keeps what it is given.</summary>
internal static class RedisDurability
{
    public static async Task<List<string>> RisksAsync(IConnectionMultiplexer redis)
    {
        var risks = new List<string>();
        foreach (var server in redis.GetServers().Where(server => server.IsConnected && !server.IsReplica))
        {
            try
            {
                var info = (await server.InfoAsync()).SelectMany(section => section)
                    .ToLookup(entry => entry.Key, entry => entry.Value);
                if (!info["aof_enabled"].Contains("1"))
                    risks.Add("its append-only file is off, so a restart forgets recent writes; set 'appendonly yes'");
                if (info["maxmemory_policy"].Any(policy => policy.StartsWith("allkeys", StringComparison.Ordinal)))
                    risks.Add("it evicts keys when its memory is full; set 'maxmemory-policy noeviction'");
                if (await server.ConfigGetAsync("appendfsync") is [{ Value: "no" }])
                    risks.Add("it never syncs its append-only file; set 'appendfsync everysec'");
            }
            catch (Exception failure) when (failure is RedisException or RedisCommandException)
            {
                risks.Add("it hides some settings, so check yourself that its append-only file is on and synced");
            }
        }

        return risks;
    }
}
