/// Changes to a trial, and what each should do to the estimates.
module internal TwoStage.Laws.Invariance

open TwoStage.Engine
open Outputs

[<NoEquality; NoComparison>]
type Change =
    {
        Apply: Case -> Case
        /// What times are multiplied by.
        Time: float
        /// What lifetimes or accrued amounts are multiplied by, given whether the trial has amounts.
        Outcome: bool -> float
        /// What standard errors are multiplied by, besides.
        Error: float
        Label: string -> string
    }

let private unchanged (apply: Case -> Case) =
    { Apply = apply; Time = 1.0; Outcome = (fun _ -> 1.0); Error = 1.0; Label = id }

let rowOrder: Change =
    unchanged (fun case ->
        case.With(case.Sketches |> List.indexed |> List.sortBy (fun (row, _) -> row % 3, -row) |> List.map snd))

/// Reverses the order of the arms, and of the options.
let labels: Change =
    let swap (label: string) =
        label
        |> String.map (function
            | 'A' -> 'Z'
            | 'a' -> 'z'
            | other -> other)

    let patient (p: Sketch) =
        { p with
            Arm = swap p.Arm
            Crossings = p.Crossings |> List.map (fun (name, option, time) -> name, swap option, time) }

    { unchanged (fun case -> Case((fun rename -> case.GatesUnder(swap >> rename)), List.map patient case.Sketches)) with
        Label = swap }

let timeUnit: Change =
    let factor = 365.25

    let patient (p: Sketch) =
        { p with
            Time = factor * p.Time
            Crossings = p.Crossings |> List.map (fun (name, option, time) -> name, option, factor * time)
            Accruals = p.Accruals |> List.map (fun (start, stop, amount) -> factor * start, factor * stop, amount) }

    { unchanged (mapPatients patient) with
        Time = factor
        Outcome = fun accrued -> if accrued then 1.0 else factor }

let covariateScale: Change =
    unchanged (mapPatients (fun p -> { p with Covariates = p.Covariates |> Map.map (fun _ x -> 700.0 - 40.0 * x) }))

let doubling: Change = { unchanged (fun case -> case.With(case.Sketches @ case.Sketches)) with Error = sqrt 0.5 }

let private ownClusters (case: Case) =
    case.Sketches |> List.mapi (fun row p -> { p with Cluster = Some $"c{row}" })

let clustersOfOne: Change = unchanged (fun case -> case.With(ownClusters case))
let doublingInClusters: Change = unchanged (fun case -> case.With(ownClusters case @ ownClusters case))

let currency: Change =
    let patient (p: Sketch) =
        { p with
            Accruals = p.Accruals |> List.map (fun (start, stop, amount) -> start, stop, 117.3 * amount) }

    { unchanged (mapPatients patient) with Outcome = fun accrued -> if accrued then 117.3 else 1.0 }

let splitting: Change =
    let halves (start: float, stop: float, amount: float) =
        [ start, (start + stop) / 2.0, amount / 2.0; (start + stop) / 2.0, stop, amount / 2.0 ]

    unchanged (mapPatients (fun p -> { p with Accruals = List.collect halves p.Accruals }))

/// Adds a consent gate at which everyone who is randomized again consents.
let universalConsent: Change =
    let patient (p: Sketch) =
        match p.Crossings with
        | (_, _, time) :: _ -> { p with Crossings = ("everyone", "yes", time) :: p.Crossings }
        | [] -> p

    unchanged (fun case ->
        Case(
            (fun rename -> Gate.logisticConsent "everyone" "yes" :: case.GatesUnder rename),
            List.map patient case.Sketches
        ))

let holdsUnder (change: Change) (estimator: Estimator) (case: Case) : Verdict =
    case
    |> judge estimator (fun trial before ->
        let scale = change.Outcome(isAccrued trial)

        match build (change.Apply case) |> Option.bind (ofTrial scale (change.Time * horizonOf trial) estimator) with
        | None -> Broken "The changed trial is refused."
        | Some after when after.Length <> before.Length -> Broken "The changed trial has another number of regimes."
        | Some after ->
            let expected (output: Output) =
                let factor = if output.Estimand.IsMean then scale else 1.0
                output.Estimate |> Option.map (fun e -> factor * e.Value, factor * change.Error * e.StandardError)

            List.map2
                (fun original changed -> unless changed (expected original))
                (before |> List.sortBy (fun o -> change.Label o.Regime))
                (after |> List.sortBy _.Regime)
            |> verdictOf)
