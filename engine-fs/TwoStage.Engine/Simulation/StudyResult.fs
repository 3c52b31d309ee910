namespace TwoStage.Engine.Results

open System.Collections.Generic
open TwoStage.Engine

/// An average over the replicates of a study; none where too few gave a number.
[<Sealed>]
type MonteCarlo internal (average: Average) =
    /// The average.
    member _.Value: float option = Exported.number average.Mean

    /// Its Monte Carlo standard error.
    member _.Error: float option = Exported.number average.Error

/// How one estimator did for one regime and estimand, over the replicates in which it gave a number.
[<Sealed>]
type StudyCell internal (cell: Cell) =
    /// The regime's label.
    member _.Group: string = cell.Group

    /// What is estimated, and how.
    member _.About: About = About cell.Target

    /// The true value.
    member _.Truth: float = cell.Truth

    /// The mean error.
    member _.Bias: MonteCarlo = MonteCarlo cell.Bias

    /// The standard deviation of the estimates.
    member _.StandardDeviation: MonteCarlo = MonteCarlo cell.Deviation

    /// The mean of the standard errors.
    member _.MeanStandardError: MonteCarlo = MonteCarlo cell.MeanError

    /// The mean squared error.
    member _.MeanSquaredError: MonteCarlo = MonteCarlo cell.SquaredError

    /// The share of intervals that held the truth.
    member _.Coverage: MonteCarlo = MonteCarlo cell.Coverage

    /// The number of replicates that gave no number.
    member _.Failures: int = cell.Failures

/// How often a test rejected, or a band or best set held the truth.
[<Sealed>]
type StudyRate internal (rate: Rate) =
    let test, hypothesis, target, (weight: RankWeight option) =
        match rate.Event with
        | Event.Rejection(test, hypothesis, target) -> test.Name, hypothesis.Name, target, test.Weight
        | Event.BestSetCovers target -> "best-set", "covers", Some target, None
        | Event.FiellerCovers _ -> "fieller", "covers", None, None
        | Event.BandCovers _ -> "band", "covers", None, None

    let estimator, group, versus =
        match rate.Event with
        | Event.BandCovers(estimator, group, versus) -> Some estimator, Some group, versus
        | Event.FiellerCovers(estimator, group, versus) -> Some estimator, Some group, Some versus
        | Event.Rejection _
        | Event.BestSetCovers _ -> target |> Option.map _.Estimator, None, None

    /// A test's name, "max-z" for the adjusted differences, "band", "best-set" or "fieller".
    member _.Test: string = test

    /// A test's hypothesis; "true-pairs" for the family-wise error; "covers" for a band or set.
    member _.Hypothesis: string = hypothesis

    /// The estimator's name.
    member _.Estimator: string option = estimator

    /// What is compared.
    member _.About: About option = target |> Option.map About

    /// The weight of a mark test.
    member _.Weight: string option = weight |> Option.map _.Name

    /// The regime of a band.
    member _.Group: string option = group

    /// The regime that is subtracted, in the band of a difference.
    member _.Versus: string option = versus

    /// The share of the replicates that gave a result.
    member _.Rate: MonteCarlo = MonteCarlo rate.Share

    /// The number of replicates that gave none.
    member _.Failures: int = rate.Failures

/// The bias, precision, coverage and rejection rates of estimators over simulated trials.
[<Sealed>]
type StudyResult internal (study: FinishedStudy) =
    /// A large trial from the scenario, which shows its outcome, regimes and assumptions.
    member _.Pilot: Trial = study.Pilot

    /// The estimators that were studied; none for the mark tests.
    member _.Estimators: IReadOnlyList<Estimator> = Exported.list study.Settings.Estimators

    /// The time at which means were cut; none if each replicate was followed as far as it went.
    member _.Horizon: float option = Exported.number study.Settings.Horizon

    /// How each estimator did for each regime and estimand.
    member _.Cells: IReadOnlyList<StudyCell> = Exported.map StudyCell study.Cells

    /// How often each test rejected at one minus the confidence level.
    member _.Rejections: IReadOnlyList<StudyRate> =
        Exported.map StudyRate (study.Rates |> Seq.filter _.Event.IsRejection)

    /// How often each band held the true curve, and each best set the true best.
    member _.Coverages: IReadOnlyList<StudyRate> =
        Exported.map StudyRate (study.Rates |> Seq.filter (fun rate -> not rate.Event.IsRejection))

    /// Cautions about the study.
    member _.Warnings: IReadOnlyList<Note> = Exported.list study.Warnings
