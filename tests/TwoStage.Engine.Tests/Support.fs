[<AutoOpen>]
module internal TwoStage.Engine.Tests.Support

open FsCheck.FSharp
open TwoStage.Engine
open TwoStage.Laws
open Xunit

let ok result =
    match result with
    | Ok value -> value
    | Error problem -> failwith $"%A{problem}"

let faultsOf result =
    match result with
    | Ok _ -> failwith "The input should have been refused."
    | Error(faults: Fault list) -> faults

let near (tolerance: float) (expected: float) (actual: float) =
    Assert.True(abs (actual - expected) <= tolerance * (1.0 + abs expected), $"Expected {expected}, but got {actual}.")

let same = near 1e-10

/// Runs assertions on generated values, from a fixed seed. The body says whether they applied.
let forAll count generator (body: 'T -> bool) =
    Law.forAll (Arb.fromGen generator) (fun value -> if body value then Holds else DoesNotApply)
    |> Law.run 1 count
    |> ok

let forTrialsOf cases count (body: Case -> Trial -> unit) =
    forAll count cases (fun case ->
        Outputs.build case
        |> Option.filter (fun trial -> trial.DefaultHorizon > 0.0)
        |> Option.map (body case)
        |> Option.isSome)

let forTrials count body =
    forTrialsOf Generators.trials count body

let regimesOf (trial: Trial) =
    Regime.all (Outputs.horizonOf trial) trial

let analyze settings trial = Analyses.run settings trial |> ok

let simulated (scenario: Scenario) design settings size seed =
    let change scenario (name, value) =
        Scenario.withSetting name value scenario |> ok

    List.fold change scenario settings |> Scenario.trial design size seed |> ok

let prognostic size =
    simulated Scenarios.prognostic Design.standard [] size 1

let oneStage (rows: (string * float * bool) list) =
    Trial.ofPatients
        []
        [ for arm, time, died in rows ->
              (if died then Patient.died time else Patient.censored time) |> Patient.inArm arm ]
    |> ok

/// Literal loops, so that a check shares nothing with the engine's own.
module Loop =
    let sumOf length (item: int -> float) = Array.sum (Array.init length item)

    let where length holds =
        Array.filter holds [| 0 .. length - 1 |]

    let count length holds = (where length holds).Length
    let gather (source: 'T[]) indices = Array.map (Array.get source) indices

    let over numerator denominator =
        if denominator > 0.0 then numerator / denominator else 0.0

/// Two estimates have one value, and each patient has the same influence on both.
let sameEstimate (expected: Estimate) (actual: Estimate) =
    near 1e-9 expected.Value actual.Value
    near 1e-9 expected.StandardError actual.StandardError
    near 1e-9 0.0 (expected - actual).StandardError

/// The change in a value for each unit of a patient's case weight, from forty copies of the trial.
let private slope (value: Trial -> float) (trial: Trial) (patient: int) =
    let at extra =
        let rows =
            [| for row in 0 .. trial.Size - 1 do
                   yield! Array.create (if row = patient then 40 + extra else 40) row |]

        value (Trials.assemble 1 (Data.rows rows trial.Data) |> ok)

    20.0 * (at 1 - at -1)

/// The influence of the first few patients is their finite difference.
let isDerivative (estimate: Trial -> Estimate) (trial: Trial) =
    let claimed = estimate trial

    for patient in 0..5 do
        Assert.InRange(
            claimed.Influence[patient] - slope (estimate >> _.Value) trial patient,
            -1e-3 * claimed.StandardError,
            1e-3 * claimed.StandardError
        )
