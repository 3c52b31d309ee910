/// The textbook forms to which estimators reduce, written literally.
module internal TwoStage.Laws.Classical

open TwoStage.Engine
open Outputs

let private armOf (case: Case) (output: Output) =
    case.Sketches |> List.filter (fun p -> p.Arm = output.Regime)

/// Kaplan-Meier at a time, with Greenwood's standard error.
let kaplanMeier (patients: Sketch list) (at: float) : float * float =
    let steps =
        [ for time in patients |> List.filter (fun p -> p.Died && p.Time <= at) |> List.map _.Time |> List.distinct ->
              patients |> List.sumBy (fun p -> if p.Died && p.Time = time then 1.0 else 0.0),
              patients |> List.sumBy (fun p -> if p.Time >= time then 1.0 else 0.0) ]

    let survival = steps |> List.fold (fun s (deaths, atRisk) -> s * (1.0 - deaths / atRisk)) 1.0

    survival,
    (if survival = 0.0 then
         0.0
     else
         survival
         * sqrt (steps |> List.sumBy (fun (deaths, atRisk) -> deaths / (atRisk * (atRisk - deaths)))))

let isKaplanMeier (estimator: Estimator) (case: Case) : Verdict =
    case
    |> judge estimator (fun _ outputs ->
        verdictOf
            [ for output in outputs do
                  match output.Estimand with
                  | Estimand.Survival time when output.Estimate.IsSome ->
                      unless output (Some(kaplanMeier (armOf case output) time))
                  | _ -> () ])

/// The amount that a patient has accrued by a time.
let accrued (patient: Sketch) (time: float) : float =
    patient.Accruals
    |> List.sumBy (fun (start, stop, amount) ->
        if stop <= time then amount
        elif start >= time then 0.0
        else amount * (time - start) / (stop - start))

let isSampleMean (estimator: Estimator) (censored: Case) : Verdict =
    let case = censored |> mapPatients (fun p -> { p with Died = true })

    case
    |> judge estimator (fun trial outputs ->
        let outcome (estimand: Estimand) (p: Sketch) =
            let amount = if isAccrued trial then accrued p (min p.Time (horizonOf trial)) else p.Time

            match estimand with
            | Estimand.Mean -> if isAccrued trial then amount else min amount (horizonOf trial)
            | Estimand.Survival at -> if amount > at * (1.0 + 1e-10) then 1.0 else 0.0

        verdictOf
            [ for output in outputs |> List.filter _.Estimate.IsSome do
                  let values = armOf case output |> List.map (outcome output.Estimand)
                  let mean = List.average values

                  unless
                      output
                      (Some(
                          mean,
                          sqrt (values |> List.sumBy (fun value -> pown (value - mean) 2)) / float values.Length
                      )) ])

/// An amount that accrues at rate 1 is the lifetime, so its mean is pa's restricted mean.
let isRestrictedMean (estimator: Estimator) (case: Case) : Verdict =
    mapPatients (fun p -> { p with Accruals = [ 0.0, p.Time, p.Time ] }) case
    |> judge estimator (fun trial outputs ->
        let lifetimes = build case |> Option.bind (ofTrial 1.0 (horizonOf trial) Estimators.pa)

        match
            List.zip outputs lifetimes.Value
            |> List.filter (fun (output, _) -> output.Estimand.IsMean && output.Estimate.IsSome)
        with
        | [] -> DoesNotApply
        | means ->
            verdictOf
                [ for output, plain in means ->
                      unless output (plain.Estimate |> Option.map (fun e -> e.Value, e.StandardError)) ])
