using Dspi.Core.Planning;
using Dspi.Core.Studies;
using Dspi.Formats.Studies;
using Dspi.Formats.Text;
using Dspi.Grains.Studies;
using Dspi.Tests.Support;
using Microsoft.Data.Sqlite;

namespace Dspi.Tests.Studies;

public sealed class StoreTests : StudyTest
{
    private static string Kept(string name) =>
        Path.Combine(Needs.RepositoryRoot, "Dspi.Tests", "Studies", "Stores", name);

    /// <summary>The store was written by release 0.1.0 and interrupted. It must never be made again.</summary>
    [Fact]
    public async Task AStoreOfFormatOneIsReadAndResumed()
    {
        File.Copy(Kept("format-1.db"), Store);
        string[] before = (await Study("export")).Output.Split('\n');
        string kept = File.ReadAllText(Kept("format-1.csv")).Replace("\n", ",\n");
        Assert.Equal(kept.Replace("reason,\n", "reason,untouched\n").Split('\n'), before);
        Assert.Equal("paused", (await Study("status", "--json")).Json.GetProperty("state").GetString());

        Assert.Equal(0, (await Study("run", Kept("format-1.json"))).Code);
        string after = (await Study("export")).Output;
        Assert.Equal(12, Rows(after).Count);
        Assert.Subset(after.Split('\n').ToHashSet(), before.ToHashSet());
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2", "use a newer Dspi")]
    [InlineData("UPDATE records SET json = replace(json, '\"format\":1', '\"format\":99')", "use a newer Dspi")]
    [InlineData("PRAGMA application_id = 7", "not a Dspi store")]
    [InlineData("UPDATE records SET json = '{' WHERE kind = 'study'", "damaged")]
    [InlineData("UPDATE records SET json = '{\"value\":{}}' WHERE kind = 'study'", "record \"trial\" is damaged")]
    [InlineData("UPDATE records SET json = '{\"value\":null}' WHERE kind = 'study'", "record \"trial\" is damaged")]
    public async Task AStoreThatCannotBeReadIsRefusedAndLeftAlone(string change, string message)
    {
        await Study("run", StudyOf(1), "--direct");
        Execute(change);
        byte[] before = File.ReadAllBytes(Store);
        var refused = await Study("run", StudyOf(2), "--direct");
        Assert.Equal(3, refused.Code);
        Assert.Contains(message, refused.Error);
        Assert.Equal(before, File.ReadAllBytes(Store));
    }

    [Fact]
    public async Task AFileThatIsNoDatabaseIsLeftAlone()
    {
        File.WriteAllText(Store, "my only copy of the thesis");
        Assert.Contains("not a Dspi store", (await Study("run", StudyOf(1))).Error);
        Assert.Equal("my only copy of the thesis", File.ReadAllText(Store));
    }

    [Fact]
    public async Task RowsThatTheStoreHasLostArePlayedAgain()
    {
        await Study("run", StudyOf(5), "--direct");
        Execute("DELETE FROM records WHERE kind = 'page' AND key LIKE '%-0'");
        await Study("run", StudyOf(6), "--direct");
        Assert.Equal(await ExportOf(StudyOf(6), "--direct"), (await Study("export")).Output);
    }

    [Fact]
    public async Task OfTwoWritersOneFailsAndNoRowIsDoubled()
    {
        using var storage = new SqliteStorage(Store);
        var store = new StudyStore(storage);
        await store.SubmitAsync(StudyFile.Read(InputFile.Open(StudyOf(9))));
        var (one, other) = (await store.OpenAsync("trial"), await store.OpenAsync("trial"));
        Assert.NotNull(await store.AppendAsync(one.Record, one.Head, [BatchOf(2, 3)]));
        Assert.Null(await store.AppendAsync(other.Record, other.Head, [BatchOf(6, 1)]));

        // This page is written but the head is not, as if the process had died in between.
        other = await store.OpenAsync("trial");
        await store.SetStateAsync("trial", StudyState.Cancelled);
        Assert.Null(await store.AppendAsync(other.Record, other.Head, [BatchOf(3, 1), BatchOf(0, 4)]));

        var log = await StudyLog.OpenAsync(store, await store.HeadAsync("trial"), CancellationToken.None);
        Assert.Equal(
            [0, 1, 2, 3, 4], await log.RowsAsync(CancellationToken.None).Select(row => row.Instance)
                .ToListAsync(CancellationToken.None));

        static Batch BatchOf(int first, int count) =>
            Batch.Of(
                0, first,
                [.. Enumerable.Range(first, count).Select(index => new StudyRow(0, index, EfficiencyStatus.Measured))]);
    }

    private void Execute(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Store};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }
}
