using Dspi.Grains.Hosting;
using Orleans.Storage;

namespace Dspi.Grains.Studies;

/// <summary>
/// One record in grain storage. A write succeeds only if nobody else has written since this was read.
/// </summary>
/// <param name="storage">The provider.</param>
/// <param name="kind">The kind of record.</param>
/// <param name="key">Which of its kind.</param>
internal sealed class Record<T>(IGrainStorage storage, string kind, string key)
    where T : class
{
    private readonly GrainId id = GrainId.Create(kind, key);
    private readonly GrainState<Slot> state = new(new Slot());

    /// <summary>The value as last read or written; null if there is none.</summary>
    public T? Value => state.RecordExists ? state.State?.Value : null;

    public async Task<Record<T>> ReadAsync()
    {
        await Transport.UseStoreAsync(() => storage.ReadStateAsync(kind, id, state));
        return this;
    }

    /// <summary>Whether nobody else has written since this was read.</summary>
    public async Task<bool> IsCurrentAsync() =>
        (await new Record<T>(storage, kind, key).ReadAsync()).state.ETag == state.ETag;

    /// <summary>Returns false if another writer came first. Without a read, it writes only where nothing is.</summary>
    public Task<bool> TryWriteAsync(T value)
    {
        state.State = new Slot { Value = value };
        return TryAsync(storage.WriteStateAsync, exists: true);
    }

    public Task<bool> TryDeleteAsync() =>
        Value is null ? Task.FromResult(true) : TryAsync(storage.ClearStateAsync, exists: false);

    private async Task<bool> TryAsync(Func<string, GrainId, IGrainState<Slot>, Task> change, bool exists)
    {
        try
        {
            await Transport.UseStoreAsync(() => change(kind, id, state));
            state.RecordExists = exists;
            return true;
        }
        catch (InconsistentStateException)
        {
            return false;
        }
    }

    /// <summary>Providers make an empty state for a missing record, which an immutable value does not allow.</summary>
    private sealed class Slot
    {
        public T? Value { get; init; }
    }
}
