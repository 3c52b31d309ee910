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
    inherit TableRow(StudyTables.cells.Names, StudyTables.cells.Reader cell)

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
type StudyRate internal (study: FinishedStudy, rate: Rate) =
    inherit TableRow(StudyTables.rejections.Names, StudyTables.rejections.Reader rate)
    let label = StudyTables.labelOf rate

    /// A test's name, "max-z" for the adjusted differences, "band", "best-set" or "fieller".
    member _.Test: string = label.Method

    /// A test's hypothesis; "true-pairs" for the family-wise error; "covers" for a band or set.
    member _.Hypothesis: string = label.Claim

    /// The estimator's name.
    member _.Estimator: string option = label.ByEstimator

    /// What is compared.
    member _.About: About option = label.About |> Option.map About

    /// The weight of a mark test.
    member _.Weight: string option = label.DeathWeight

    /// The regime of a band.
    member _.Group: string option = label.OfGroup

    /// The regime that is subtracted, in the band of a difference.
    member _.Versus: string option = label.Against

    /// The share of the replicates that gave a result.
    member _.Rate: MonteCarlo = MonteCarlo rate.Share

    /// The number of replicates that gave none.
    member _.Failures: int = rate.Failures

    /// For a test: whether its hypothesis is true, so that every rejection is wrong; none where the true values do not tell.
    member _.HypothesisIsTrue: bool option = Studies.hypothesisIsTrue study rate

    /// Whether a test of a true hypothesis rejected too often: by over three Monte Carlo errors, as a study has many tests.
    member own.IsTooHigh: bool =
        let size = 1.0 - study.Settings.Level

        own.HypothesisIsTrue = Some true
        && rate.Share.Mean > Some(size + 3.0 * sqrt (size * (1.0 - size) / float study.Replicates))

/// The bias, precision, coverage and rejection rates of estimators over simulated trials.
[<Sealed>]
type StudyResult internal (study: FinishedStudy) =
    let rejections, coverages = study.Rates |> Array.partition _.Event.IsRejection

    /// A large trial from the scenario, which shows its outcome, regimes and assumptions.
    member _.Pilot: Trial = study.Pilot

    /// The estimators that were studied; none for the mark tests.
    member _.Estimators: IReadOnlyList<Estimator> = Exported.list study.Settings.Estimators

    /// The time at which means were cut; none if each replicate was followed as far as it went.
    member _.Horizon: float option = Exported.number study.Settings.Horizon

    /// How each estimator did for each regime and estimand.
    member _.Cells: IReadOnlyList<StudyCell> = Exported.map StudyCell study.Cells

    /// How often each test rejected at one minus the confidence level.
    member _.Rejections: IReadOnlyList<StudyRate> = rejections |> Exported.map (fun rate -> StudyRate(study, rate))

    /// How often each band held the true curve, and each best set the true best.
    member _.Coverages: IReadOnlyList<StudyRate> = coverages |> Exported.map (fun rate -> StudyRate(study, rate))

    /// Cautions about the study.
    member _.Warnings: IReadOnlyList<Note> = Exported.list study.Warnings

    /// All the results as flat tables.
    member _.Tables() : IReadOnlyList<ResultTable> =
        Exported.list
            [| StudyTables.cells.Of study.Cells
               StudyTables.rejections.Of rejections
               StudyTables.coverages.Of coverages |]
