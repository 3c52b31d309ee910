using System.Globalization;

namespace TwoStage.Tests;

public class FacadeTests
{
    [Fact]
    public void Without_the_tests_of_pairs_the_table_is_the_same()
    {
        var trial = TrialReader.Read(ExampleTrial);
        var (all, fewer) = (trial.Analyze(), trial.Analyze(new() { PairTests = false }));
        var (whole, lean) = (new StringWriter(), new StringWriter());
        all.WriteTable(whole);
        fewer.WriteTable(lean);
        Assert.Equal(whole.ToString(), lean.ToString());
        Assert.Equal(6, all.Tests.Count - fewer.Tests.Count);
    }

    private static readonly Trial Example = TrialReader.Read(
        ExampleTrial,
        new ReadOptions { Covariates = ["age"], Stage2Covariates = ["marker"] }
    );

    [Fact]
    public void A_difference_allows_for_shared_patients()
    {
        var fit = Example.Estimate(Estimator.Wkm);
        var (a, b) = (fit["intensive/observe"].Survival(365), fit["intensive/maintain"].Survival(365));
        var row = Example.Analyze(new() { Estimators = [Estimator.Wkm], Times = [365] }).Contrasts[0];
        Assert.Equal(row.StandardError!.Value, (a - b).StandardError!.Value, 12);
        Assert.Equal(row.PValue!.Value, (a - b).PValue!.Value, 12);
        Assert.True((a - b).StandardError < double.Hypot(a.StandardError!.Value, b.StandardError!.Value));
        Assert.Equal((a / b).StandardError!.Value, Estimate.Apply(x => x[0] / x[1], a, b).StandardError!.Value, 8);
        Assert.Equal(0, (((a + b) / 2) - (0.5 * a) - (b * 0.5)).StandardError!.Value, 12);
    }

    [Fact]
    public void An_absent_estimate_keeps_its_reason_through_arithmetic()
    {
        var regime = Example.Estimate(Estimator.Wkm).Regimes[0];
        var absent = regime.Survival(1e6) - regime.Survival(1);
        Assert.Equal(
            (false, null, null, "beyond-follow-up"),
            (absent.Exists, absent.Value, absent.Interval(), absent.Absence?.Code)
        );
        Assert.False((regime.Survival(1) / Estimate.Constant(0)).Exists);
        Assert.Equal("not-reached", regime.Quantile(0.999).Absence?.Code);
    }

    [Fact]
    public void One_exception_lists_every_fault()
    {
        Patient[] patients =
        [
            new()
            {
                Id = "p1",
                Time = -1,
                Died = true,
            },
            new()
            {
                Id = "p2",
                Time = 5,
                Died = true,
                Stage2 = "a",
                Stage2Time = 9,
            },
            new()
            {
                Id = "p2",
                Time = 5,
                Died = false,
            },
            new() { Id = "p4", Time = 5 },
            new() { Id = "p5", Died = true },
        ];
        var faults = Assert.Throws<TwoStageException>(() => Trial.From(patients)).Faults;
        Assert.Equal(
            ["p1 time", "p2 stage2-time", "p2 id", "p4 event", "p5 time"],
            faults.Select(fault => $"{fault.PatientId} {fault.Field}")
        );
    }

    [Fact]
    public void Columns_are_copied_and_must_be_of_one_length()
    {
        double[] times = [1, 2, 3];
        var trial = Trial.FromColumns(new TrialColumns { Time = times, Died = [true, true, true] });
        times[0] = 100;
        Assert.Equal(2, trial.Analyze(new() { Bootstrap = 20 }).Fits[0]["all"].RestrictedMean().Value!.Value, 12);
        Assert.Contains(
            "same length",
            Assert
                .Throws<TwoStageException>(() => Trial.FromColumns(new TrialColumns { Time = times, Died = [true] }))
                .Message
        );
    }

    [Fact]
    public void Histories_give_quality_and_time_in_each_state()
    {
        static Patient Lived(double well, double time) =>
            new()
            {
                Time = time,
                Died = true,
                History =
                [
                    new()
                    {
                        Start = well,
                        Stop = time,
                        State = "ill",
                    },
                    new()
                    {
                        Start = 0,
                        Stop = well,
                        State = "well",
                    },
                ],
            };
        var options = new TrialOptions
        {
            Endpoint = Endpoint.Quality,
            Utilities = new Dictionary<string, double> { ["well"] = 1, ["ill"] = 0.5 },
        };
        var all = Trial.From([Lived(2, 4), Lived(1, 7)], options).Estimate(Estimator.ZhaoTian)["all"];
        Assert.Equal(3.5, all.RestrictedMean().Value!.Value, 12);
        Assert.Equal(4, all.TimeInState("ill").Value!.Value, 12);
    }

    [Fact]
    public void Calls_from_many_threads_and_cultures_give_one_result()
    {
        string Everything(string culture)
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            using var text = new StringWriter();
            var analysis = Example.Analyze(
                new()
                {
                    Estimators = [Estimator.Efficient, Estimator.Aipw],
                    Times = [0.5, 365.25],
                    Bands = true,
                }
            );
            analysis.WriteJson(text);
            analysis.WriteCsv(text);
            analysis.WriteTable(text);
            analysis.WriteReport(text);
            return text.ToString();
        }

        string[] cultures = ["", "de-DE", "tr-TR", "ar-SA", "sv-SE", "fa-IR"];
        Assert.Single(cultures.AsParallel().Select(Everything).Distinct());
    }

    [Fact]
    public void A_study_reports_progress_and_can_be_cancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new Canceller(source);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Study.Run(Scenario.FengWahed, new() { Patients = 50, Replicates = 1000 }, progress, source.Token)
        );
        Assert.InRange(progress.Last, 0.1, 0.9);
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<double>
    {
        public double Last { get; private set; }

        public void Report(double value)
        {
            Last = value;
            if (value >= 0.1)
            {
                source.Cancel();
            }
        }
    }
}
