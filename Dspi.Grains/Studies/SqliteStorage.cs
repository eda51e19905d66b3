using Dspi.Core;
using Microsoft.Data.Sqlite;
using Orleans.Storage;

namespace Dspi.Grains.Studies;

/// <summary>
/// Grain storage in one SQLite file. Each write is one statement that compares the record's tag, so it happens whole
/// or not at all, and a second process can neither tear it nor overwrite it unseen. Readers never block the writer.
/// </summary>
internal sealed class SqliteStorage : IGrainStorage, IDisposable
{
    public const int FormatVersion = 1;

    /// <summary>"Dspi" in ASCII, in the file's header.</summary>
    private const int ApplicationId = 0x44737069;
    private const int NotADatabase = 26;
    private const int DiskFull = 13;
    private const string Match = "WHERE kind = $kind AND key = $key";

    private readonly JsonStorageSerializer serializer = new();
    private readonly Lock gate = new();
    private readonly SqliteConnection connection;
    private readonly string path;

    /// <summary>Opens a store, and makes it if there is none.</summary>
    public SqliteStorage(string path)
    {
        this.path = path;
        try
        {
            connection = new(
                new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path), Pooling = false }.ToString());
        }
        catch (TypeInitializationException failure)
        {
            throw new SurroundingsException(
                "the native SQLite library could not be loaded; Dspi needs a complete installation", failure);
        }

        try
        {
            Guarded(Prepare);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Guarded(() =>
    {
        using var command = Command($"SELECT tag, json FROM records {Match}", stateName, grainId, null);
        using var reader = command.ExecuteReader();
        grainState.RecordExists = reader.Read();
        grainState.ETag = grainState.RecordExists ? reader.GetString(0) : null;
        if (grainState.RecordExists)
            grainState.State = serializer.Deserialize<T>(new BinaryData(reader.GetFieldValue<byte[]>(1)));
    });

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Guarded(() =>
    {
        string tag = Guid.NewGuid().ToString("N");
        string sql = grainState.ETag is null
            ? "INSERT INTO records VALUES ($kind, $key, $next, CAST($json AS TEXT)) ON CONFLICT DO NOTHING"
            : $"UPDATE records SET tag = $next, json = CAST($json AS TEXT) {Match} AND tag = $tag";
        using var command = Command(sql, stateName, grainId, grainState.ETag);
        command.Parameters.AddWithValue("$next", tag);
        command.Parameters.AddWithValue("$json", serializer.Serialize(grainState.State).ToArray());
        ChangeOne(command);
        (grainState.ETag, grainState.RecordExists) = (tag, true);
    });

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Guarded(() =>
    {
        using var command = Command($"DELETE FROM records {Match} AND tag = $tag", stateName, grainId, grainState.ETag);
        ChangeOne(command);
        (grainState.ETag, grainState.RecordExists) = (null, false);
    });

    public void Dispose()
    {
        lock (gate)
            connection.Dispose();
    }

    private static void ChangeOne(SqliteCommand command)
    {
        if (command.ExecuteNonQuery() != 1)
            throw new InconsistentStateException("Another writer has changed the record.");
    }

    private void Prepare()
    {
        connection.Open();

        // One statement, so that a store which another process is making is seen either whole or empty.
        using (var header = new SqliteCommand(
            "SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version",
            connection))
        using (var reader = header.ExecuteReader())
        {
            reader.Read();
            var (application, version, tables) = (reader.GetInt32(0), reader.GetInt32(1), reader.GetInt32(2));
            if (application != ApplicationId && (application, version, tables) != (0, 0, 0))
                throw NotAStore();
            if (version > FormatVersion)
            {
                throw new SurroundingsException(
                    $"{path}: the store has format {version}, and this release reads up to {FormatVersion}; "
                    + "use a newer Dspi");
            }

            if (version > 0)
                return;
        }

        using var create = new SqliteCommand(
            $"""
            PRAGMA journal_mode = WAL;
            BEGIN IMMEDIATE;
            CREATE TABLE IF NOT EXISTS records (
              kind TEXT NOT NULL, key TEXT NOT NULL, tag TEXT NOT NULL, json TEXT NOT NULL, PRIMARY KEY (kind, key));
            PRAGMA application_id = {ApplicationId};
            PRAGMA user_version = {FormatVersion};
            COMMIT;
            """,
            connection);
        create.ExecuteNonQuery();
    }

    private SqliteCommand Command(string sql, string kind, GrainId id, string? tag)
    {
        var command = new SqliteCommand(sql, connection);
        command.Parameters.AddWithValue("$kind", kind);
        command.Parameters.AddWithValue("$key", id.Key.ToString());
        command.Parameters.AddWithValue("$tag", tag ?? "");
        return command;
    }

    private SurroundingsException NotAStore() => new($"{path}: this file is not a Dspi store, so it was left alone");

    private Task Guarded(Action use)
    {
        try
        {
            lock (gate)
                use();
            return Task.CompletedTask;
        }
        catch (SqliteException failure)
        {
            string cause = failure.SqliteErrorCode == DiskFull ? "the disk is full" : failure.Message.TrimEnd('.');
            throw failure.SqliteErrorCode == NotADatabase ? NotAStore() : new SurroundingsException(
                $"{path}: the store failed: {cause}; once this is mended, the same command carries on", failure);
        }
    }
}
