using Dspi.Tests.Support;

namespace Dspi.Tests.Studies;

/// <summary>A test with a folder and a store of its own.</summary>
public abstract class StudyTest : FolderTest
{
    protected const string SmallCells =
        """ "generator": "random", "cells": { "nodes": [4, 6], "agents": 2, "density": 0.5 } """;

    protected string Store => PathOf("studies.db");

    /// <summary>Writes a study file with these further members.</summary>
    protected string StudyOf(int instances, string members = SmallCells, string name = "trial") =>
        Save($"{name}.json", $$"""{ "name": "{{name}}", "instances": {{instances}}, {{members}} }""");

    private protected Task<Tool> Study(params string[] arguments) =>
        Tool.Run(["study", .. arguments, "--store", Store]);

    /// <summary>The export of a study that is run in one go, in a store of its own.</summary>
    protected async Task<string> ExportOf(string file, params string[] options)
    {
        string store = PathOf($"{Guid.NewGuid():N}.db");
        var run = await Tool.Run(["study", "run", file, "--store", store, .. options]);
        Assert.True(run.Code == 0, run.Output + run.Error);
        return (await Tool.Run("study", "export", "--store", store)).Output;
    }
}
