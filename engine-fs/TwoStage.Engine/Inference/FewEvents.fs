/// Warns of an estimate that rests on few events. Few make an interval too narrow, and none leave it without width.
module internal TwoStage.Engine.FewEvents

[<Literal>]
let private Enough = 5

/// The patients on the regime who meet a condition, counted only as far as is needed.
let inline private count
    (regime: Regime)
    ([<InlineIfLambda>] within: int -> bool)
    ([<InlineIfLambda>] holds: int -> bool)
    =
    let mutable i, found = 0, 0

    while found < Enough && i < regime.Size && within i do
        found <- found + (if holds i && regime.Weights.ByPath[regime.Arm.Last[i]] > 0.0 then 1 else 0)
        i <- i + 1

    found

let notes (regime: Regime) (estimand: Estimand) : Note list =
    let timeline = regime.Arm.Timeline

    let seen = regime.ToHorizon.Attendance |> Option.map _.Seen

    let complete (holds: int -> bool) =
        count regime (fun _ -> true) (fun i -> (defaultArg seen regime.ToHorizon.FollowUp.Complete).[i] && holds i)

    let found, these =
        match estimand with
        | _ when regime.Data.Endpoint.IsTimeToEvent ->
            let until =
                match estimand with
                | Estimand.Survival time -> time
                | Estimand.Mean -> regime.Horizon

            let deaths = count regime (fun i -> not (Instant.before until timeline.Time[i])) regime.Counts

            let events =
                match regime.Focus with
                | Focus.Survival -> Text.counted deaths "event"
                | Focus.Interest -> Text.counted deaths "event" + " of interest"
                | Focus.Competing -> Text.counted deaths "competing event"

            deaths, $"{events} by time {Text.brief until}"
        | Estimand.Mean when not regime.Data.IsBinary ->
            let patients = complete (fun _ -> true)
            patients, Text.counted patients "complete patient"
        | _ ->
            let h = Regime.outcome estimand regime
            let rarer = min (complete (fun i -> h[i] = 0.0)) (complete (fun i -> h[i] = 1.0))

            let side =
                match estimand with
                | Estimand.Survival amount when regime.Data.Kind.IsQuality -> $"on one side of time {Text.brief amount}"
                | Estimand.Survival amount -> $"on one side of {Text.brief amount}"
                | Estimand.Mean -> "with the rarer outcome"

            rarer, $"""{Text.counted rarer "complete patient"} {side}"""

    // Nobody need have the outcome at the baseline, where nothing is compared.
    let isBaseline =
        regime.Data.Endpoint.Visits
        |> Option.exists (fun own -> Visits.at regime.Horizon own < own.FirstFollowUp)

    [ if found < Enough && not isBaseline then
          Note.create
              (if found = 0 then "no-events" else "few-events")
              $"the estimate rests on {these}, so its interval may be too narrow." ]
