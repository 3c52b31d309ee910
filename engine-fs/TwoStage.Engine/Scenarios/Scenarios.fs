namespace TwoStage.Engine

/// The built-in scenarios.
[<RequireQualifiedAccess>]
module Scenarios =
    /// Wahed and Tsiatis's one arm without censoring.
    let wahedTsiatis: Scenario = WahedTsiatis.scenario

    /// Feng and Wahed's one arm with censoring.
    let fengWahed: Scenario = FengWahed.scenario

    /// Two arms with strong covariates.
    let prognostic: Scenario = Prognostic.scenario

    /// One arm in which responders may refuse the second randomization.
    let consent: Scenario = Consent.scenario

    /// Van der Laan and Hubbard's quality-adjusted lifetimes.
    let laanHubbard: Scenario = LaanHubbard.scenario

    /// Quality-adjusted lifetimes with confounded treatment and dependent censoring.
    let observational: Scenario = Observational.scenario

    /// Huang and Lovato's lifetimes with marks.
    let huangLovato: Scenario = HuangLovato.scenario

/// How one estimator did for one regime and estimand, over the replicates in which it gave a number.
[<Sealed>]
type Performance internal (cell: Cell) =
    /// The regime's label.
    member _.Regime: string = cell.Group

    /// The estimator's name.
    member _.Estimator: string = cell.Target.Estimator

    /// What was estimated.
    member _.Estimand: Estimand =
        if cell.Target.Estimand = "survival" then Estimand.Survival cell.Target.At.Value else Estimand.Mean

    /// The true value.
    member _.Truth: float = cell.Truth

    /// The mean error.
    member _.Bias: float = cell.Bias.Mean.Value

    /// The mean squared error.
    member _.MeanSquaredError: float = cell.SquaredError.Mean.Value

    /// The share of 95% intervals that held the truth.
    member _.Coverage: float = cell.Coverage.Mean.Value

    /// The number of replicates that gave no number.
    member _.Failures: int = cell.Failures

/// Monte Carlo studies.
[<RequireQualifiedAccess>]
module Study =
    /// Runs estimators on simulated trials of a given size, on all cores, at the scenario's default settings.
    /// The C# facade's `Study` takes the same estimators and every other option.
    let run
        (scenario: Scenario)
        (patients: int)
        (replicates: int)
        (seed: int)
        (estimators: Estimator list)
        : Result<Performance list, Fault list> =
        { Scenario = scenario
          Set = []
          Size = patients
          Replicates = replicates
          Design = Intake.randomized
          Settings = { Defaults.settings with Estimators = Array.ofList estimators; Seed = seed } }
        |> Studies.run { Work.alone with Threads = System.Environment.ProcessorCount }
        |> Result.map (fun result ->
            [ for cell in result.Cells do
                  if cell.Bias.Mean.IsSome then
                      Performance cell ])
