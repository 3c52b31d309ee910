namespace TwoStage.Engine

open TwoStage.Engine.Results

/// How one estimator did for one regime and estimand, over the replicates in which it gave a number.
[<Sealed>]
type Performance internal (cell: Cell) =
    /// The regime's label.
    member _.Regime: string = cell.Group

    /// The estimator's name.
    member _.Estimator: string = cell.Target.Estimator

    /// What was estimated.
    member _.Estimand: Estimand = cell.Target.Quantity.Estimand.Value

    /// The true value.
    member _.Truth: float = cell.Truth

    /// The mean error.
    member _.Bias: float = cell.Bias.Mean.Value

    /// The mean squared error.
    member _.MeanSquaredError: float = cell.SquaredError.Mean.Value

    /// The share of intervals that held the truth.
    member _.Coverage: float = cell.Coverage.Mean.Value

    /// The number of replicates that gave no number.
    member _.Failures: int = cell.Failures

    /// What was estimated, with the bias and the coverage.
    override result.ToString() : string =
        let at = cell.Target.Quantity.At |> Option.fold (fun _ at -> $" at {Text.brief at}") ""
        $"{result.Estimator}, {result.Regime}, {cell.Target.Quantity.Name}{at}: bias {Text.brief result.Bias}, coverage {Text.brief result.Coverage}"

/// Monte Carlo studies. Each replicate has its own random stream, so the threads change no result.
[<RequireQualifiedAccess>]
module Study =
    let private finished (settings: Settings) (design: Design) (scenario: Scenario) (patients: int) (replicates: int) =
        Studies.run
            { Scenario = scenario
              Population = scenario.Population()
              Size = patients
              Replicates = replicates
              Design = design
              Settings = settings }

    /// Runs estimators on simulated trials of a given size, on all cores, at the scenario's own times and horizon.
    /// Incidences, and what no replicate could estimate, are left out; `runWith` lists them.
    let run
        (scenario: Scenario)
        (patients: int)
        (replicates: int)
        (seed: int)
        (estimators: Estimator list)
        : Result<Performance list, Fault list> =
        finished
            (Settings.defaults |> Settings.withEstimators estimators |> Settings.withSeed seed)
            Design.standard
            scenario
            patients
            replicates
        |> Result.bind (fun study ->
            let cells =
                study.Cells
                |> Array.filter (fun cell -> cell.Bias.Mean.IsSome && cell.Target.Quantity.Estimand.IsSome)

            let barren =
                [ for estimator in estimators do
                      if not (cells |> Array.exists (fun cell -> cell.Target.Estimator = estimator.Name)) then
                          Fault.setting
                              "estimator"
                              estimator.Name
                              "it gave no number in any replicate. Try it on one Scenario.trial to see why." ]

            Fault.unless barren (fun () -> Ok [ for cell in cells -> Performance cell ]))

    /// The same with any times, level and models of the weights, giving Monte Carlo errors and the tests' rejection rates too.
    let runWith
        (settings: Settings)
        (design: Design)
        (scenario: Scenario)
        (patients: int)
        (replicates: int)
        : Result<StudyResult, Fault list> =
        finished settings design scenario patients replicates |> Result.map StudyResult
