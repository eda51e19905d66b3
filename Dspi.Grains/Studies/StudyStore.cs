using System.Text.Json;
using Dspi.Core;
using Dspi.Core.Studies;
using Dspi.Core.Transfer;
using Dspi.Grains.Hosting;
using Orleans.Storage;

namespace Dspi.Grains.Studies;

/// <summary>
/// Studies in grain storage, which offers nothing but a conditional write of one record. A study's rows are a log of
/// numbered pages, each written only where nothing is, and then noted in the head. The log is the truth: a head that a
/// crash left behind catches up when it is read, and of two writers who both think that they run the study, one fails.
/// </summary>
internal sealed class StudyStore(IGrainStorage storage) : IStudyArchive
{
    public async Task<string[]> NamesAsync() => await Catalog().ReadAsync() ?? [];

    public async Task<StudyHead?> HeadAsync(string name) => (await OpenAsync(name)).Head;

    public async Task<StudyDefinition> DefinitionAsync(Guid study) =>
        await Definition(study).ReadAsync() ?? throw NotFound();

    public async Task<StudyNetwork> NetworkAsync(Guid study, string hash)
    {
        var record = Network(study, hash);
        byte[] packed = await record.ReadAsync() ?? throw NotFound();
        try
        {
            return PlainJson.Unpack<StudyNetwork>(packed);
        }
        catch (Exception failure) when (failure is InvalidDataException or JsonException or InputException)
        {
            throw record.Damaged(failure);
        }
    }

    public Task<StudyPage?> PageAsync(Guid study, int page) => Page(study, page).ReadAsync();

    /// <summary>The network of a request's cell, which is read from the store once.</summary>
    public async Task<StudyNetwork?> NetworkOfAsync(BatchRequest request, ContentCache<StudyNetwork> cache) =>
        request.Cell.Network?.Hash is { } hash
            ? cache.Find(hash) ?? cache.Add(hash, await NetworkAsync(request.StudyId, hash))
            : null;

    /// <summary>A study's head, caught up with its log, and the record through which to change it.</summary>
    public async Task<(Record<StudyHead> Record, StudyHead? Head)> OpenAsync(string name)
    {
        var record = new Record<StudyHead>(storage, "study", name);
        var head = await record.ReadAsync();
        if (head?.Format > StudyHead.NewestFormat)
        {
            throw new SurroundingsException(
                $"the study \"{name}\" has format {head.Format}, and this release reads up to "
                + $"{StudyHead.NewestFormat}; use a newer Dspi");
        }

        while (head is not null && await PageAsync(head.Id, head.Pages) is { } page)
            head = head.After(page);
        return (record, head);
    }

    /// <summary>
    /// Records batches. Returns the new head, or null if another writer has changed the study meanwhile.
    /// </summary>
    public async Task<StudyHead?> AppendAsync(Record<StudyHead> record, StudyHead head, IEnumerable<Batch> batches)
    {
        var pages = StudyPage.Fill(batches);
        foreach (var (index, page) in pages.Index())
        {
            if (!await Page(head.Id, head.Pages + index).TryWriteAsync(page))
                return null;
        }

        return await record.TryWriteAsync(head = head.After(pages)) ? head : null;
    }

    /// <summary>
    /// Makes a study, or carries on the one of its name, which it may extend and not otherwise change.
    /// </summary>
    public async Task SubmitAsync(Study study)
    {
        study.Check();
        await ChangeCatalogAsync(names => names.Union([study.Name]));
        while (true)
        {
            var (record, head) = await OpenAsync(study.Name);
            var next = head is null ? await CreateAsync(study) : await ExtendAsync(head, study);
            if (next is not null && await record.TryWriteAsync(next))
                return;
        }
    }

    /// <summary>Cancels or resumes a study, unless it is finished.</summary>
    public async Task SetStateAsync(string name, StudyState state)
    {
        while (await OpenAsync(name) is (var record, { State: not StudyState.Finished } head) && head.State != state)
            await record.TryWriteAsync(head with { State = state });
    }

    /// <summary>The head goes first, so that a crash leaves either the whole study or none that can be found.</summary>
    public async Task DeleteAsync(string name)
    {
        while (await OpenAsync(name) is (var record, { } head))
        {
            if (!await record.TryDeleteAsync())
                continue;
            for (int page = 0; page < head.Pages; page++)
                await Page(head.Id, page).DeleteAsync();
            foreach (string hash in await NetworkHashesAsync(head.Id))
                await Network(head.Id, hash).DeleteAsync();
            await Definition(head.Id).DeleteAsync();
            break;
        }

        try
        {
            await ChangeCatalogAsync(names => names.Except([name]));
        }
        catch (SurroundingsException failure) when (RedisFailures.IsFull(failure))
        {
            // Redis is still full, and a name without a head is no study.
        }
    }

    private static SurroundingsException NotFound() => new("the study is no longer in the store");

    /// <summary>None if the definition is damaged, which must not keep the rest from being deleted.</summary>
    private async Task<IEnumerable<string>> NetworkHashesAsync(Guid study)
    {
        try
        {
            return (await DefinitionAsync(study)).Cells.Select(cell => cell.Network?.Hash).OfType<string>().Distinct();
        }
        catch (SurroundingsException)
        {
            return [];
        }
    }

    private async Task<StudyHead> CreateAsync(Study study)
    {
        var id = Guid.NewGuid();
        await WriteNetworksAsync(id, study);
        await Definition(id).TryWriteAsync(study.Definition);
        return new StudyHead(study.Name, id, study.Definition.Cells.Count, study.Instances)
        {
            Format = study.StoreFormat(),
        };
    }

    private async Task WriteNetworksAsync(Guid id, Study study)
    {
        foreach (var (hash, network) in study.Networks)
            await Network(id, hash).TryWriteAsync(PlainJson.Pack(network));
    }

    /// <summary>New cells are stored before the head counts them.</summary>
    private async Task<StudyHead?> ExtendAsync(StudyHead head, Study study)
    {
        var record = Definition(head.Id);
        var stored = await record.ReadAsync() ?? throw NotFound();
        string? difference = study.Instances < head.Instances
            ? $"\"instances\" was {head.Instances} and is now {study.Instances}"
            : study.Definition.DifferenceFrom(stored);
        if (difference is not null)
        {
            throw new InputException(
                $"study \"{study.Name}\"",
                $"a study of this name exists, and {difference}. Only raising \"instances\" or appending cells carries "
                + "it on; give this one another name, or remove the old one with 'dspi study delete'");
        }

        int cells = study.Definition.Cells.Count;
        if (cells > stored.Cells.Count)
        {
            await WriteNetworksAsync(head.Id, study);
            if (!await record.TryWriteAsync(study.Definition))
                return null;
        }

        bool isFinished = head.State == StudyState.Finished && (study.Instances, cells) == (head.Instances, head.Cells);
        return head with
        {
            Instances = study.Instances,
            Cells = cells,
            Format = Math.Max(head.Format, study.StoreFormat()),
            State = isFinished ? StudyState.Finished : StudyState.Running,
        };
    }

    private async Task ChangeCatalogAsync(Func<string[], IEnumerable<string>> change)
    {
        var catalog = Catalog();
        while (true)
        {
            string[] names = await catalog.ReadAsync() ?? [];
            string[] changed = [.. change(names).Order(StringComparer.Ordinal)];
            if (names.SequenceEqual(changed) || await catalog.TryWriteAsync(changed))
                return;
        }
    }

    private Record<string[]> Catalog() => new(storage, "catalog", "studies");

    private Record<StudyDefinition> Definition(Guid study) => new(storage, "definition", $"{study:N}");

    private Record<byte[]> Network(Guid study, string hash) => new(storage, "network", $"{study:N}-{hash}");

    private Record<StudyPage> Page(Guid study, int page) => new(storage, "page", $"{study:N}-{page}");
}
