using TwoStage.Planning;
using static TwoStage.IO.Commands;
using static TwoStage.IO.ValueKinds;

namespace TwoStage.IO;

/// <summary>The declarations of the options, in the order of the help. A request applies them in that order too.</summary>
internal static class Options
{
    private const string BestNeedsMargin =
        "the option `aim: best` and the option `margin` go together: the margin is how much worse a regime must be for the trial to rule it out.";

    private static readonly Part<Choices> Own = new(all => all, (_, own) => own);
    private static readonly Part<TrialOptions> Design = new(all => all.Trial, (all, own) => all with { Trial = own });
    private static readonly Part<AnalysisOptions> Asked = new(
        all => all.Analysis,
        (all, own) => all with { Analysis = own }
    );
    private static readonly Part<ReportOptions> Words = new(all => all.Report, (all, own) => all with { Report = own });
    private static readonly Part<MarkTestOptions> Marks = new(all => all.Marks, (all, own) => all with { Marks = own });
    private static readonly Part<StudyOptions> Trials = new(all => all.Study, (all, own) => all with { Study = own });
    private static readonly Part<PowerOptions> Aims = new(all => all.Power, (all, own) => all with { Power = own });

    private static readonly Option[] Aim =
    [
        new Option("aim", Power, "all-equal, arms, stage2, best, or two groups as in A/x,B/y [default: all-equal]")
            .Sets(Own, Text("aim"), PlanRequests.AimOf, PlanRequests.WithAim)
            .RefusedIf(all => all.Power.Aim.Margin is double.NaN, BestNeedsMargin),
        new Option("test", Power, "What the groups are compared by [default: log-rank, or mean]").Sets(
            Aims,
            Choice<PowerTest>(),
            o => o.Test,
            (o, v) => o with { Test = v }
        ),
        new Option("margin", Power, "With --aim best: how much worse a regime must be for the trial to rule it out")
            .Sets(
                Aims,
                Number("M"),
                o => o.Aim.Margin,
                (o, v) => o with { Aim = o.Aim.Margin is null ? o.Aim : PowerAim.Best(v) }
            )
            .RefusedIf(all => all.Power.Aim.Margin is null, BestNeedsMargin),
        new Option("power", Power, "Find the size for this power [default: 0.8]").Sets(
            Aims,
            Number("power"),
            o => o.Power,
            (o, v) => o with { Power = v }
        ),
        new Option("n", Power, "Find the power at this size")
            .Sets(Aims, Whole("patients"), o => o.Patients, (o, v) => o with { Patients = v })
            .RefusedIf(
                all => all.Given.Contains("power"),
                "give the option `power` to find a size, or the option `n` to find the power, but not both."
            ),
        new Option("replicates", Power, "Simulated trials of each size; 0 for the formula alone [default: 2000]").Sets(
            Aims,
            Whole("count"),
            o => o.Replicates,
            (o, v) => o with { Replicates = v }
        ),
        new Option("set", Power, "Change a value of the plan; several give a table; may be repeated").Sets(
            Own,
            Names("NAME=VALUE,..."),
            o => o.Settings,
            (o, v) => o with { Settings = v }
        ),
    ];

    private static readonly Option[] Simulation =
    [
        new Option(
            "n",
            Simulate | Commands.Study,
            "The size of a trial, or of each group in huang-lovato [default: 400]"
        ).Sets(Trials, Whole("patients"), o => o.Patients, (o, v) => o with { Patients = v }),
        new Option(
            "set",
            Simulate | Commands.Study,
            "A setting of the scenario, or a value of the plan; may be repeated"
        ).Sets(Own, Names("NAME=VALUE"), o => o.Settings, (o, v) => o with { Settings = v }),
        new Option("replicates", Commands.Study, "The number of simulated trials [default: 1000]").Sets(
            Trials,
            Whole("count"),
            o => o.Replicates,
            (o, v) => o with { Replicates = v }
        ),
    ];

    private static readonly Option[] Values =
    [
        new Option(
            "willingness",
            Worth,
            "What one unit of effect is worth: a year, with --time-unit [default: a few round amounts]"
        ).Sets(Own, NumberList("k,..."), o => o.Willingness, (o, v) => o with { Willingness = v }),
        new Option("utility", Quality | Worth, "The weight of each state [default: TOX=0.5,TWiST=1,REL=0.5]").Sets(
            Design,
            Weights("STATE=U,...", "TOX=0.5,TWiST=1,REL=0.5"),
            o => o.Utilities,
            (o, v) => o with { Utilities = v }
        ),
        new Option("discount", Accrued, "The yearly discount rate, as in 0.03").Sets(
            Design,
            Number("rate"),
            o => o.DiscountRate,
            (o, v) => o with { DiscountRate = v }
        ),
    ];

    private static readonly Option[] Comparisons =
    [
        new Option(
            "compare",
            Staged | Power,
            "Whole sequences, or one randomization's own effect [default: regimes]"
        ).Sets(
            Design,
            Choice<Comparison>(),
            o => o.Compare,
            (o, v) =>
                o with
                {
                    Compare =
                        o.Compare == Comparison.Regimes || o.Compare == v
                            ? v
                            : throw Bad("", "the aim is about other groups. Leave this out."),
                }
        ),
        new Option("reference", Staged | Power, "The group that the others are set against [default: all pairs]").Sets(
            Asked,
            Text("label"),
            o => o.Reference,
            (o, v) => o with { Reference = v }
        ),
        new Option(
            "margin",
            Analyses,
            "Test non-inferiority to the reference: mean, survival, ratio, odds-ratio or hazard-ratio"
        ).Sets(
            Own,
            Margins,
            o => o.Analysis.Margin is { } margin ? (margin, o.MarginIsBare) : null,
            (o, v) => o with { Analysis = o.Analysis with { Margin = v.Margin }, MarginIsBare = v.IsBare }
        ),
        new Option("ties", Analyze | Power, "How hazard ratios take tied deaths [default: breslow]").Sets(
            Asked,
            Choice<Ties>(),
            o => o.Ties,
            (o, v) => o with { Ties = v }
        ),
        new Option("adjust-hazard-ratios", Analyze, "Adjust the hazard ratios for the entry covariates").Sets(
            Asked,
            Switch,
            o => o.AdjustHazardRatios,
            (o, v) => o with { AdjustHazardRatios = v }
        ),
        new Option("best", Estimating, "Which end is best [default: lowest for cost, else highest]").Sets(
            Asked,
            OneOf([false, true], "highest", "lowest"),
            o => o.LowerIsBetter,
            (o, v) => o with { LowerIsBetter = v }
        ),
        new Option(
            "randomization-test",
            Analyses,
            "Add exact p-values, from drawing the assignments again this many times"
        ).Sets(Asked, Whole("B"), o => o.RandomizationTest, (o, v) => o with { RandomizationTest = v }),
        new Option("weight", Commands.MarkTest, "The weight of each death [default: log-rank]").Sets(
            Marks,
            Choice<RankWeight>(),
            o => o.Weight,
            (o, v) => o with { Weight = v }
        ),
        new Option(
            "shift",
            Commands.MarkTest,
            "A known log time shift for each group after the first, which selects phi"
        ).Sets(Marks, NumberList("s,..."), o => o.Shifts, (o, v) => o with { Shifts = v }),
    ];

    private static readonly Option[] Weighting =
    [
        new Option(
            "probability",
            Estimating | Worth,
            "The later randomizations' probabilities [default: estimated]"
        ).Sets(Design, Odds, o => o.Probabilities, (o, v) => o with { Probabilities = v }),
        new Option("options", Estimating | Worth, "The later treatments that were on offer [default: those seen]").Sets(
            Design,
            Names("a,b"),
            o => o.DeclaredOptions,
            (o, v) => o with { DeclaredOptions = v }
        ),
        new Option(
            "consent-model",
            Estimating | Worth,
            "Estimate the outcome had everyone consented [default: none]"
        ).Sets(Design, Choice<ConsentModel>(), o => o.ConsentModel, (o, v) => o with { ConsentModel = v }),
        new Option(
            "missing-outcome",
            Analyze | Power | Commands.Study,
            "Who stands in for a patient without an outcome [default: path]"
        ).Sets(Design, Choice<MissingOutcomes>(), o => o.MissingOutcomes, (o, v) => o with { MissingOutcomes = v }),
        new Option(
            "censoring-model",
            Accrued | Commands.Study,
            "Whether censoring depends on the state and covariates [default: km]"
        ).Sets(
            Design,
            Choice<CensoringModel>("km", "cox"),
            o => o.CensoringModel,
            (o, v) => o with { CensoringModel = v }
        ),
        new Option(
            "propensity",
            Staged | Commands.Study,
            "Adjust for confounding of the first treatment by the covariates"
        ).Sets(Design, Switch, o => o.Propensity, (o, v) => o with { Propensity = v }),
    ];

    private static readonly Option[] Estimates =
    [
        EstimatorOf(
            Analyze,
            one => !one.IsForAccruedAmounts,
            "wkm, pa for a measured outcome, or efficient with covariates"
        ),
        EstimatorOf(Power, one => !one.IsForAccruedAmounts, "wkm, or pa for a measured outcome"),
        EstimatorOf(Quality | Cost, one => one.IsForAccruedAmounts, "zhao-tian, with ipcw or one-step"),
        EstimatorOf(Commands.Study, _ => true, "suits the scenario"),
        EstimatorOf(
                Worth,
                one => one == Estimator.ZhaoTian || one == Estimator.BangTsiatis,
                "zhao-tian, where there are histories"
            )
            .RefusedIf(all => all.Analysis.Estimators!.Count > 1, "cost and effect come from one estimator. Give one."),
        new Option("span", Estimating, "The span of loess [default: 0.75]")
            .Sets(
                Asked,
                Number("share"),
                o => o.Estimators?.Max(one => one.Span),
                (o, v) => WithLoess(o, Estimator.LoessWithSpan(v))
            )
            .IdleIf(all => all.Analysis.Estimators?.Max(one => one.Span) is null, "loess is not among the estimators"),
        new Option(
            "times",
            Estimating,
            "Survival times, or thresholds of an accrued amount [default: a few round ones]"
        ).Sets(Asked, NumberList("t,..."), o => o.Times, (o, v) => o with { Times = v }),
        new Option(
            "horizon",
            Estimating | Worth,
            "The time at which means are cut [default: the end of common follow-up]"
        ).Sets(Asked, Number("L"), o => o.Horizon, (o, v) => o with { Horizon = v }),
        new Option("quantiles", Estimating, "The probabilities of quantiles [default: 0.5, or none in a study]").Sets(
            Asked,
            NumberList("p,..."),
            o => o.Quantiles,
            (o, v) => o with { Quantiles = v }
        ),
        new Option("level", Results, "The confidence level [default: 0.95]").Sets(
            Asked,
            Number("level"),
            o => o.Level,
            (o, v) => o with { Level = v }
        ),
        new Option(
            "inference",
            Estimating | Worth,
            "Allow for the trial's size, or use large-sample theory [default: calibrated]"
        ).Sets(Design, Choice<Inference>(), o => o.Inference, (o, v) => o with { Inference = v }),
        new Option("interval", Estimating, "The scale of intervals for probabilities [default: log-log]").Sets(
            Asked,
            Choice<IntervalScale>(),
            o => o.Interval,
            (o, v) => o with { Interval = v }
        ),
        new Option("bands", Estimating, "Give simultaneous bands").Sets(
            Asked,
            Switch,
            o => o.Bands,
            (o, v) => o with { Bands = v }
        ),
        new Option("covariances", Analyses, "Give the covariances of the estimates, for contrasts of your own").Sets(
            Asked,
            Switch,
            o => o.Covariances,
            (o, v) => o with { Covariances = v }
        ),
        new Option("bootstrap", Analyses, "Take intervals from this many resamples").Sets(
            Asked,
            Whole("B"),
            o => o.Bootstrap,
            (o, v) => o with { Bootstrap = v }
        ),
        new Option("seed", Estimating | Simulate, "The seed of everything random [default: 1]").Sets(
            Asked,
            Whole("number"),
            o => o.Seed,
            (o, v) => o with { Seed = v }
        ),
    ];

    private static readonly Option[] Output =
    [
        new Option(
            "label",
            Results,
            "The name to show for a treatment or regime, as in \"1=High dose\" or \"stage2:1=maintenance\"; may be repeated"
        )
        {
            ToleratedBy = Commands.Plan | Simulate,
        }.Sets(Words, Labels, o => o.Labels, (o, v) => o with { Labels = v }),
        new Option("time-unit", Results, "The unit of the times; dates are turned into it")
        {
            ToleratedBy = Commands.Plan | Simulate,
        }.Sets(Design, Choice<TimeUnit>(), o => o.TimeUnit, (o, v) => o with { TimeUnit = v }),
        new("format", Results, "The form of the results [default: table, or as the name of --out ends]")
        {
            Placeholder = "table|json|csv",
        },
        new("curves", Staged, "Add every step of every curve to JSON or CSV"),
        new("out", Results | Commands.Plan | Simulate, "Write there instead of to standard output")
        {
            Placeholder = "file",
        },
        new("report", Results, "Also write a report: a page if the name ends in .html, or a Word document if in .docx")
        {
            Placeholder = "file",
        },
        new("figures", Results, "Also save each figure as an SVG file") { Placeholder = "folder" },
        new Option("threads", Results, "The most threads to use; it changes no result [default: all cores]")
        {
            ToleratedBy = Simulate,
        }.Sets(Design, Whole("count"), o => o.Threads, (o, v) => o with { Threads = v }),
    ];

    public static IReadOnlyList<(string Title, Option[] Options)> Sections { get; } =
    [
        ("Columns", FileOptions.Patients),
        ("What life is worth", Values),
        ("The design's columns", FileOptions.Design),
        ("The aim", Aim),
        ("The trials", Simulation),
        ("Comparisons", Comparisons),
        ("Weights", Weighting),
        ("Estimates", Estimates),
        ("Reading the file", FileOptions.Reading),
        ("Output", Output),
    ];

    public static IReadOnlyList<Option> All { get; } = [.. Sections.SelectMany(section => section.Options)];

    private static Option EstimatorOf(Commands takenBy, Func<Estimator, bool> offered, string usual) =>
        new Option(
            "estimator",
            takenBy,
            $"From {string.Join(", ", Estimator.All.Where(offered))} [default: {usual}]"
        ).Sets(Asked, Estimators, o => o.Estimators, (o, v) => o with { Estimators = v });

    private static AnalysisOptions WithLoess(AnalysisOptions asked, Estimator loess) =>
        asked with
        {
            Estimators = asked.Estimators?.Select(one => one.Name == loess.Name ? loess : one).ToList(),
        };
}
