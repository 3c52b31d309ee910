/// Runs on one trial just that part of its analysis which the aim is about.
module internal TwoStage.Engine.Planning.Verdict

open TwoStage.Engine

let private positions (trial: Trial) (first: string) (second: string) =
    Option.map2
        (fun a b -> max a b, min a b)
        (List.tryFindIndex ((=) first) trial.Regimes)
        (List.tryFindIndex ((=) second) trial.Regimes)

/// Each group's estimate or the reason that it has none, and those that exist as a whole.
let estimates (threads: int) (objective: Objective) (trial: Trial) : Result<Estimate, Note>[] * Joint =
    let settings = objective.Settings
    let horizon = Defaults.horizon { settings with Horizon = objective.FixedHorizon } trial

    (Fit.over { Work.alone with Threads = threads } true settings.Estimators[0] (Regime.upTo horizon trial)).All
        objective.Estimand

let private target (objective: Objective) : Target =
    { Estimator = objective.Settings.Estimators[0].Name; Quantity = Quantity.Mean }

let private ofPair
    (objective: Objective)
    (trial: Trial)
    (results: Result<Estimate, Note>[], joint: Joint)
    (pair: int * int)
    =
    let position =
        results
        |> Array.mapi (fun r own -> if own.IsOk then Some(Vector.count r (fun k -> results[k].IsOk)) else None)

    let row =
        (Contrasts.ofPairs
            Depth.Values
            objective.Settings.Level
            (target objective)
            (Array.ofList trial.Regimes)
            [| pair |]
            position
            joint
            Contrasts.difference)
            .Contrasts.Head

    let statistic =
        defaultArg (Option.map2 (fun gap error -> pown (gap / error) 2) row.Reading.Value row.Reading.Error) nan

    { Rows.chiSquare Test.Wald Hypothesis.AllEqual (statistic, 1) with P = row.P }

/// The test of all the groups, or of the aim's pair; none if a group that it needs has no patients.
let test (threads: int) (objective: Objective) (trial: Trial) : TestRow option =
    match objective.Success with
    | Success.PairDiffers(first, second) when objective.Test.IsLogRank ->
        positions trial first second |> Option.map (LogRank.pair (Pooled.create threads trial))
    | Success.PairDiffers(first, second) ->
        positions trial first second
        |> Option.map (ofPair objective trial (estimates threads objective trial))
    | _ when trial.RegimeWeights.Length < 2 -> None
    | _ when objective.Test.IsLogRank ->
        let pooled = Pooled.create threads trial
        List.tryHead (LogRank.tests pooled (LogRank.scores threads pooled))
    | _ ->
        let results, joint = estimates threads objective trial
        let whole = if results |> Array.forall _.IsOk then Some joint else None
        List.tryHead (Wald.tests (List.take 1 (Wald.hypotheses trial.RegimeWeights)) (target objective) whole).Tests

/// The values with the better end higher.
let merits (objective: Objective) (joint: Joint) : float[] =
    if objective.Settings.LowerIsBetter.Value then Array.map (~-) joint.Values else joint.Values

/// Whether a trial meets the aim; none if it cannot be analyzed.
let succeeds (objective: Objective) (trial: Trial) : bool option =
    match objective.Success with
    | Success.Dropped _ when trial.Regimes <> objective.Groups -> None
    | Success.Dropped worse ->
        match estimates 1 objective trial with
        | results, joint when results |> Array.forall _.IsOk ->
            Multiplicity.bestSet objective.Settings.Level objective.Settings.LowerIsBetter.Value joint
            |> Seq.zip trial.Regimes
            |> Seq.forall (fun (label, kept) -> not (kept && List.contains label worse))
            |> Some
        | _ -> None
    | Success.AllDiffer
    | Success.PairDiffers _ ->
        test 1 objective trial
        |> Option.bind _.P
        |> Option.map (fun p -> p < 1.0 - objective.Settings.Level)
