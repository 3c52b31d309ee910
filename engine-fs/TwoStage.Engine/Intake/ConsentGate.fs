/// Turns the columns of response and consent into a gate.
module internal TwoStage.Engine.ConsentGate

open System

let private isYes (column: float[] option) (row: int) =
    column.IsSome && column.Value[row] = 1.0

let private checkConsent (log: IntakeLog) (records: Records) (randomized: bool[]) (bothStrata: bool) =
    for row in 0 .. records.Size - 1 do
        let refuse field value message =
            log.Refuse(Fault.patient row field value message)

        let responded, consent = isYes records.Response row, records.Consent.Value[row]

        if consent = 1.0 && not responded && not (bothStrata && randomized[row]) then
            refuse "consent" "1" "the patient consented without a response. Record the response, or clear the consent."
        elif responded && Double.IsNaN consent then
            refuse "consent" "" "a responder's consent is missing. Say whether they consented."
        elif randomized[row] && consent <> 1.0 && (responded || not bothStrata) then
            refuse
                "consent"
                (Text.exact consent)
                "the patient has a second treatment without consent. Correct the consent or the treatment."

        match records.Stage2Time, records.ResponseTime with
        | Some second, Some response when randomized[row] && responded && Instant.before second[row] response[row] ->
            refuse
                "stage2-time"
                (Text.exact second[row])
                $"the randomization comes before the response at {Text.exact response[row]}. Correct one of the two times."
        | _ -> ()

let create
    (log: IntakeLog)
    (records: Records)
    (model: ConsentModel)
    (randomized: bool[])
    (bothStrata: bool)
    : GateColumn option =
    match records.Response, records.Consent with
    | _ when model.IsIgnored -> None
    | Some _, Some consent ->
        checkConsent log records randomized bothStrata

        let seen =
            GateTimes.observed
                log
                records
                "response-time"
                "response"
                records.ResponseTime
                (Array.init records.Size (isYes records.Response))

        let choice =
            Vector.init records.Size (fun row ->
                if not seen[row] then -1
                elif consent[row] = 1.0 then 0
                else 1)

        let time, timed = GateTimes.orZeros records records.ResponseTime

        // Where nobody refuses, the gate has factor 1 for everyone.
        if Array.contains 1 choice then
            Some
                { Name = "consent"
                  Options = [| "consented"; "refused" |]
                  Choice = choice
                  Time = time
                  Timed = timed
                  Required = true
                  Model = if model.IsLogistic then ProbabilityModel.Logistic else ProbabilityModel.Observed
                  Covariates = [||] }
        else
            None
    | response, _ ->
        let field = if response.IsNone then "response" else "consent"
        log.Refuse(Fault.setting field "" $"a consent model needs each patient's {field}. Supply that column.")
        None
