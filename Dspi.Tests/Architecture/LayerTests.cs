using Dspi.Core;
using Dspi.Grains.Interfaces;
using Dspi.Grains.Runs;
using Mono.Cecil;

namespace Dspi.Tests.Architecture;

public class LayerTests
{
    /// <summary>
    /// A folder uses only those in earlier rows. The top of Core, apart from its entry points, is first.
    /// </summary>
    private static readonly string[][] Rows =
    [
        [""],
        ["Games"],
        ["Runs", "Sampling", "Transfer", "Numerics"],
        ["Certificates"],
        ["Responses"],
        ["Complementarity"],
        ["Dynamics"],
        ["Planning"],
        ["Selection"],
        ["Jobs"],
        ["WhatIf"],
        ["Studies"],
        [nameof(GameSolver)],
    ];

    private static readonly List<Use> Core = CompiledUses.Of(typeof(GameSolver));

    [Fact]
    public void TheReaderSeesIntoLambdasAndStateMachines()
    {
        Assert.Contains(Core, use => use is { User.Name: "SolveJob", Used.Name: "ExactSearch", Member: "FindAsync" });
        Assert.Contains(Core, use => use is { User.Name: "PathSolvers", Used.Name: "PathPlanner", Member: "Solve" });
    }

    [Fact]
    public void EveryFolderHasARow() => Assert.DoesNotContain(Core, use => RowOf(use.User) < 0);

    [Fact]
    public void AFolderUsesOnlyEarlierRows() => Assert.Empty(Names(Core.Where(use =>
        IsOfCore(use.Used) && FolderOf(use.User) != FolderOf(use.Used) && RowOf(use.Used) >= RowOf(use.User))));

    [Fact]
    public void TheCheckerUsesNoneOfTheSolversNumericsOrTheirRuleForPurchases() => Assert.Empty(Names(Core.Where(use =>
        FolderOf(use.User) == "Certificates" && IsOfCore(use.Used)
        && (FolderOf(use.Used) == "Numerics" || use.Used.Name == "PurchaseRule"))));

    [Fact]
    public void OnlyTheCheckerMakesCertificatesOrCallsAnAgentContent() => Assert.Empty(Names(Core.Where(use =>
        FolderOf(use.User) != "Certificates"
        && (use.Used.Name, use.Member) is ("Certificate" or "ProvedBound" or "ProvedResponse" or "CheckedCut", ".ctor")
            or ("AgentResult", "set_Content")
        && use.User.Name != use.Used.Name)));

    [Fact]
    public void TheSolversAndTheCheckerEachHaveOneWayIntoOrTools() => Assert.Equal(
        ["CheckerMip", "LinearProgram", "OrToolsSolver"],
        Core.Where(use => use.Used.Namespace.StartsWith("Google", StringComparison.Ordinal))
            .Select(use => use.User.Name).Distinct().Order());

    [Fact]
    public void OnlyTheShortestPathsOwnFoldersAndThePlacesThatChooseThemKnowOfIt() => Assert.Equal(
        ["AdversaryCheck", "AdversarySolvers", "ExactSearch"],
        Core.Where(use => KnowsPaths(use) && !use.User.Namespace.Contains("ShortestPath", StringComparison.Ordinal)
                && FolderOf(use.User) is not ("Games" or "Complementarity" or "Studies"))
            .Select(use => use.User.Name).Distinct().Order());

    [Theory]
    [InlineData(typeof(InterdictorGrain))]
    [InlineData(typeof(IInterdictorGrain))]
    public void NoGrainKnowsWhatAnAdversaryDoes(Type anyOfAssembly) =>
        Assert.Empty(Names(CompiledUses.Of(anyOfAssembly).Where(KnowsPaths)));

    private static bool KnowsPaths(Use use) =>
        use.Used.Namespace.Contains("ShortestPath", StringComparison.Ordinal) || use.Used.Name == "PathAdversary"
        || use is { Used.Name: "Agent", Member: "get_Source" or "get_Target" };

    private static string Names(IEnumerable<Use> uses) => string.Join('\n', uses);

    private static bool IsOfCore(TypeReference type) =>
        type.Namespace.StartsWith("Dspi.Core", StringComparison.Ordinal);

    private static string FolderOf(TypeReference type) =>
        type.Name == nameof(GameSolver) ? type.Name : type.Namespace.Split('.').ElementAtOrDefault(2) ?? "";

    private static int RowOf(TypeReference type) => Array.FindIndex(Rows, row => row.Contains(FolderOf(type)));
}
