/// Runs an estimator on a generated trial, and compares what it gives.
module internal TwoStage.Laws.Outputs

open FsCheck
open TwoStage.Engine

/// One estimate, or none where it is absent.
[<NoEquality; NoComparison>]
type Output = { Regime: string; Estimand: Estimand; Estimate: Estimate option }

let build (case: Case) : Trial option =
    Trial.ofPatients case.Gates case.Patients |> Result.toOption

let mapPatients (change: Sketch -> Sketch) (case: Case) : Case =
    case.With(List.map change case.Sketches)

let isAccrued (trial: Trial) : bool = trial.Outcome = OutcomeKind.cost

let suited (estimator: Estimator) (trials: Gen<Case>) : Arbitrary<Case> =
    Generators.shrinking (if estimator.IsForAccruedAmounts then Generators.withAccruals trials else trials)

/// The mean, and survival at times that fall on ties and between them, in units of `scale`.
let ofTrial (scale: float) (horizon: float) (estimator: Estimator) (trial: Trial) : Output list option =
    match Fit.upTo horizon estimator trial with
    | Error _ -> None
    | Ok fit ->
        Some
            [ for regime in fit.Regimes do
                  for estimand in
                      Estimand.Mean :: [ for time in [ 0.0; 1.0; 2.5; 4.0 ] -> Estimand.Survival(time * scale) ] ->
                      { Regime = regime
                        Estimand = estimand
                        Estimate = Fit.estimate regime estimand fit |> Result.toOption } ]

let horizonOf (trial: Trial) : float = min 5.0 trial.DefaultHorizon

/// Judges the trial of a case and the estimator's outputs on it, if it has any.
let judge (estimator: Estimator) (verdict: Trial -> Output list -> Verdict) (case: Case) : Verdict =
    match
        build case
        |> Option.bind (fun trial ->
            ofTrial 1.0 (horizonOf trial) estimator trial |> Option.map (fun outputs -> trial, outputs))
    with
    | Some(trial, outputs) when outputs |> List.exists _.Estimate.IsSome -> verdict trial outputs
    | _ -> DoesNotApply

let private describe (output: Output) =
    match output.Estimand with
    | Estimand.Mean -> $"the mean of {output.Regime}"
    | Estimand.Survival time -> $"survival of {output.Regime} at {Sketch.exact time}"

/// Evidence, unless two numbers agree to within a margin.
let differ (margin: float) (what: string) (output: Output) (actual: float) (expected: float) : string option =
    if abs (actual - expected) <= margin then
        None
    else
        Some $"For {describe output}, {what} is {Sketch.exact actual} and should be {Sketch.exact expected}."

/// Evidence, unless an output has a value and an error. Variances are compared, since rounding in a zero has a large root.
let unless (output: Output) (expected: (float * float) option) : string option =
    match output.Estimate, expected with
    | Some estimate, Some(value, error) ->
        differ (1e-7 * (1.0 + abs value)) "the estimate" output estimate.Value value
        |> Option.orElse (
            differ
                (1e-6 * error * error + 1e-12 * (1.0 + value * value))
                "the variance"
                output
                (pown estimate.StandardError 2)
                (error * error)
        )
    | None, None -> None
    | _ -> Some $"{describe output} exists in one version of the trial only."

let verdictOf (evidence: string option seq) : Verdict =
    evidence |> Seq.tryPick id |> Option.fold (fun _ -> Broken) Holds
