/// Turns the column of consent into a gate for each class that has refusers.
module internal TwoStage.Engine.ConsentGates

open System

/// The patients of a class in the arms where any of that class were randomized again. Nobody else's consent is read.
let private eligible (arms: Labels) (classes: Labels) (randomized: bool[]) (code: int) =
    let offered = Array.zeroCreate<bool>(arms.Names.Length + 1)

    for row in Vector.where randomized.Length (fun row -> randomized[row] && classes.Codes[row] = code) do
        offered[arms.Codes[row] + 1] <- true

    Vector.where randomized.Length (fun row -> classes.Codes[row] = code && offered[arms.Codes[row] + 1])

let private hasTime (records: Records) (row: int) =
    records.ResponseTime |> Option.exists (fun times -> not (Double.IsNaN times[row]))

/// Non-responders include those who died before they could be asked, and so have neither consent nor a response time.
/// Beside randomized responders, their 0 may also be filler: it is a refusal only if it has a time and others consented.
let private askedNonResponders (log: IntakeLog) (records: Records) (randomized: bool[]) (alone: bool) (rows: int[]) =
    let consent = records.Consent.Value
    let noes = rows |> Array.filter (fun row -> consent[row] = 0.0 && not randomized[row])

    let refusers, untimed =
        noes |> Array.partition (fun row -> alone || records.ResponseTime.IsNone || hasTime records row)

    if not alone && rows |> Array.forall (fun row -> consent[row] <> 1.0) then
        [||]
    else
        if untimed.Length > 0 then
            log.Warn(
                "refusal-without-time",
                $"""A refusal has no response time for {Text.counted untimed.Length "non-responder"}. They count as never asked. Give the time if they were."""
            )

        let untimed = Set untimed

        rows
        |> Array.filter (fun row ->
            (alone || refusers.Length > 0)
            && not (untimed.Contains row)
            && (randomized[row] || hasTime records row || not (Double.IsNaN consent[row])))

/// Each patient's choice: 0 for consent, 1 for refusal, and -1 if they were not asked within follow-up.
let private choices (log: IntakeLog) (design: Design) (records: Records) (randomized: bool[]) (asked: int[]) =
    let consent, reached = records.Consent.Value, Array.zeroCreate<bool> records.Size

    for row in asked do
        reached[row] <- true

        if Double.IsNaN consent[row] then
            log.Refuse(
                Fault.patient
                    row
                    "consent"
                    ""
                    "the consent is missing for a patient who could be randomized again. Say whether they consented."
            )
        elif randomized[row] && consent[row] <> 1.0 then
            log.Refuse(
                Fault.patient
                    row
                    "consent"
                    (Text.exact consent[row])
                    "the patient has a second treatment without consent. Correct the consent or the treatment."
            )

        match records.Stages[0].Time, records.ResponseTime with
        | Some second, Some response when randomized[row] && Instant.before second[row] response[row] ->
            log.Refuse(
                Fault.patient
                    row
                    "stage2-time"
                    (Text.exact second[row])
                    $"the randomization comes before the response at {Text.exact response[row]}. Correct one of the two times."
            )
        | _ -> ()

    let seen = GateTimes.observed log design records "response-time" "response" records.ResponseTime reached
    Vector.init records.Size (fun row -> if seen[row] then Vector.flag (consent[row] <> 1.0) else -1)

let create
    (log: IntakeLog)
    (design: Design)
    (records: Records)
    (arms: Labels)
    (classes: Classes)
    (randomized: bool[])
    : GateColumn list =
    match classes.Labels, records.Consent with
    | Some labels, Some _ ->
        let codes = Classes.randomized labels randomized |> Array.truncate Classes.Most
        let time, timed = GateTimes.orZeros records records.ResponseTime

        if classes.IsByResponse && codes.Length < 2 then
            for row in Vector.where records.Size (fun row -> randomized[row] && labels.Codes[row] < 0) do
                log.Refuse(
                    Fault.patient
                        row
                        "response"
                        ""
                        "a consent model needs the response of a patient who was randomized again. Fill it in."
                )

        let asked (code: int) =
            let rows = eligible arms labels randomized code

            if classes.IsByResponse && code <> Classes.Responders then
                askedNonResponders log records randomized (codes.Length = 1) rows
            else
                rows

        // Where nobody refuses, the gate has factor 1 for everyone.
        let refusing =
            [ for code in codes -> labels.Names[code], choices log design records randomized (asked code) ]
            |> List.filter (snd >> Array.contains 1)

        [ for name, choice in refusing ->
              { GateColumn.create
                    (if refusing.Length = 1 then "consent" else $"consent, {name}")
                    GateRole.Consent
                    [| "consented"; "refused" |]
                    choice with
                  Time = time
                  Timed = timed
                  Model = if design.Consent.IsLogistic then ProbabilityModel.Logistic else ProbabilityModel.Observed } ]
    | labels, _ ->
        let field = if labels.IsNone then "response" else "consent"
        log.Refuse(Fault.setting field "" $"a consent model needs each patient's {field}. Supply that column.")
        []
