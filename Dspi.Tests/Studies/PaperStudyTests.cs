using Dspi.Tests.Support;

namespace Dspi.Tests.Studies;

public class PaperStudyTests : StudyTest
{
    private const int TrialInstances = 100;

    /// <summary>By cell, the mean loss and its deviation in an independent trial of the same recipe.</summary>
    private static readonly (double Mean, double Deviation)[] Trial =
    [
        (1.27, .14), (1.29, .17), (1.24, .11), (1.29, .16), (1.25, .09), (1.25, .10), (1.41, .16), (1.40, .12),
        (1.43, .14), (1.57, .21), (1.59, .16), (1.60, .17), (1.78, .19), (1.82, .18), (1.90, .20),
    ];

    [Fact]
    public async Task TableFiveCertifiesEveryStartAndAgreesWithAnIndependentTrial()
    {
        var run = await Study("run", Tool.Example("studies/table-5.json"), "--direct", "--cores", "1", "--json");

        Assert.Equal(0, run.Code);
        var cells = run.Json.GetProperty("cells").EnumerateArray().ToList();
        Assert.Equal(Trial.Length, cells.Count);
        foreach (var (cell, (mean, deviation)) in cells.Zip(Trial))
        {
            double Figure(string name) => cell.GetProperty(name).GetDouble();
            Assert.Equal((25, 250), (Figure("measured"), Figure("certified")));
            double variance = (Math.Pow(Figure("deviation"), 2) / 25) + (deviation * deviation / TrialInstances);
            Assert.Equal(mean, Figure("meanLoss"), 4 * Math.Sqrt(variance));
        }
    }
}
