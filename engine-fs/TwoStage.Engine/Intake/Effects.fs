/// Values the life that is set against cost.
module internal TwoStage.Engine.Effects

/// Life alone is an amount of one for each unit of follow-up, discounted as any other.
let private lifetime (log: IntakeLog) (design: Design) (records: Records) (data: Data) =
    if design.Utilities.IsSome then
        log.Refuse(
            Fault.setting
                "utility"
                ""
                "the trial has no states to weight. Give states, or times of toxicity or progression; or leave the utilities out."
        )

    Accrual.check
        log
        design
        { records with Episodes = { records.Episodes with Cost = None }; Cost = Some data.Time }
        data
    |> Option.map (fun history -> { history with OnlyTotals = false })

/// The effect of each patient by each moment; none if there is a fault.
let check (log: IntakeLog) (design: Design) (records: Records) (data: Data) : Effect option =
    let states = records.Episodes.State.IsSome
    let valued = states || records.Episodes.Utility.IsSome
    let milestones = not valued && (records.ToxicityTime.IsSome || records.ProgressionTime.IsSome)

    if not data.Kind.IsCost then
        log.Refuse(
            Fault.setting "endpoint" (string data.Kind) "cost-effectiveness takes cost as the outcome. Leave this out."
        )

    if
        design.Censoring.IsCovariates
        && not states
        && (milestones || records.Episodes.Covariates.Length > 0)
    then
        log.Refuse(
            Fault.setting
                "censoring-model"
                "cox"
                "cost and effect must share one model of censoring. Give each interval a state, or name only covariates that stay as at entry."
        )

    (if valued || milestones then
         Accrual.check log design records { data with Kind = OutcomeKind.Quality }
     else
         lifetime log design records data)
    |> Option.map (fun history ->
        { Amount = Endpoint.Accrued history
          IsQualityAdjusted = valued || milestones
          UnitsPerYear = design.Discounting |> Option.map _.UnitsPerYear })
