/// Turns the columns of a two-stage trial into gates: consent, then a randomization for each stratum.
module internal TwoStage.Engine.SecondStage

open System

let private isYes (column: float[] option) (row: int) = column.IsSome && column.Value[row] = 1.0

/// Whether a gate falls within follow-up. One after a death is refused, and one after censoring ignored.
let private observed (findings: Findings) (records: Records) (field: string) (what: string) (times: float[] option) (seen: bool[]) =
    match times, records.Time, records.Died with
    | Some times, Some ends, Some died ->
        let mutable late = 0

        // Who reached the gate is as good as random, so the sweep that finds the doubtful rows has no branch.
        let doubtful row = Vector.flag seen[row] &&& ~~~(Vector.flag (times[row] >= 0.0) &&& Vector.flag (times[row] <= ends[row])) = 1

        for row in Vector.where records.Size (fun row -> doubtful row) do
            if findings.CheckTime(row, field, times[row]) && ends[row] >= 0.0 && Instant.before ends[row] times[row] then
                if died[row] then
                    let message = $"the {what} comes after the death at {Text.exact ends[row]}. Correct one of the two times."
                    findings.Refuse(Fault.patient row field (Text.exact times[row]) message)

                seen[row] <- false
                late <- late + 1

        if late > 0 then
            let patients = Text.counted late "patient"
            findings.Warn("gate-after-censoring", $"For {patients} the {what} is recorded after censoring. It was ignored, since follow-up had ended.")
    | _ -> ()

    seen

/// A gate's times, and whether it has any. Without follow-up there are none.
let private gateTimes (records: Records) (times: float[] option) =
    match times, records.Time with
    | Some times, Some _ -> times, true
    | _ -> Array.zeroCreate records.Size, false

let private checkConsent (findings: Findings) (records: Records) (randomized: bool[]) (bothStrata: bool) =
    for row in 0 .. records.Size - 1 do
        let refuse field value message = findings.Refuse(Fault.patient row field value message)
        let responded, consent = isYes records.Response row, records.Consent.Value[row]

        if consent = 1.0 && not responded && not (bothStrata && randomized[row]) then
            refuse "consent" "1" "the patient consented without a response. Record the response, or clear the consent."
        elif responded && Double.IsNaN consent then
            refuse "consent" "" "a responder's consent is missing. Say whether they consented."
        elif randomized[row] && consent <> 1.0 && (responded || not bothStrata) then
            refuse "consent" (Text.exact consent) "the patient has a second treatment without consent. Correct the consent or the treatment."

        match records.Stage2Time, records.ResponseTime with
        | Some second, Some response when randomized[row] && responded && Instant.before second[row] response[row] ->
            refuse "stage2-time" (Text.exact second[row]) $"the randomization comes before the response at {Text.exact response[row]}. Correct one of the two times."
        | _ -> ()

let private consentGate (findings: Findings) (records: Records) (model: ConsentModel) (randomized: bool[]) (bothStrata: bool) =
    match records.Response, records.Consent with
    | _ when model.IsIgnored -> None
    | Some _, Some consent ->
        checkConsent findings records randomized bothStrata
        let seen = observed findings records "response-time" "response" records.ResponseTime (Array.init records.Size (isYes records.Response))
        let choice = Vector.init records.Size (fun row -> if not seen[row] then -1 elif consent[row] = 1.0 then 0 else 1)
        let time, timed = gateTimes records records.ResponseTime

        // Where nobody refuses, the gate has factor 1 for everyone.
        if Array.contains 1 choice then
            Some
                { Name = "consent"
                  Options = [| "consented"; "refused" |]
                  Choice = choice
                  Time = time
                  Timed = timed
                  Required = true
                  Chance = if model.IsLogistic then Chance.Logistic else Chance.Share
                  Brings = [||] }
        else
            None
    | response, _ ->
        let field = if response.IsNone then "response" else "consent"
        findings.Refuse(Fault.setting field "" $"a consent model needs each patient's {field}. Supply that column.")
        None

/// A probability is given for a label, or for one stratum's label as in "responders/high".
let private chances (findings: Findings) (allocation: Allocation) (strata: (string * Labels) list) =
    match allocation with
    | Allocation.Estimated -> strata |> List.map (fun _ -> Chance.Share)
    | Allocation.Equal -> strata |> List.map (fun _ -> Chance.Equal)
    | Allocation.Given(labels, probabilities) ->
        let find (stratum: string) (option: string) =
            Array.tryFindIndex (Labels.same $"{stratum}/{option}") labels
            |> Option.orElse (Array.tryFindIndex (Labels.same option) labels)

        let matches = strata |> List.map (fun (stratum, options) -> Array.map (find stratum) options.Names)
        let treatments = strata |> Seq.collect (fun (_, options) -> options.Names) |> Seq.distinct |> Text.list

        for k in 0 .. labels.Length - 1 do
            if not (matches |> List.exists (Array.contains (Some k))) then
                let remedy = if treatments = "" then "Nobody was randomized again, so leave it out." else $"Give each of these once: {treatments}."
                findings.Refuse(Fault.setting "probability" labels[k] $"nobody has this second treatment. {remedy}")
            elif not (probabilities[k] > 0.0 && probabilities[k] <= 1.0) then
                findings.Refuse(Fault.setting "probability" (Text.exact probabilities[k]) "a probability must be above 0 and at most 1.")

        matches |> List.map (Array.map (Option.map (fun k -> probabilities[k])) >> Chance.Known)

let private strataOf (findings: Findings) (records: Records) (treatments: Labels) (seen: bool[]) =
    let everyone () = [ "second randomization", Labels.sortedAmong (fun row -> seen[row]) treatments ]

    match records.Response with
    | Some response when [ 0.0; 1.0 ] |> List.forall (fun value -> Vector.count seen.Length (fun row -> seen[row] && response[row] = value) > 0) ->
        for row in Vector.where seen.Length (fun row -> seen[row] && Double.IsNaN response[row]) do
            findings.Refuse(Fault.patient row "response" "" "both responders and non-responders are randomized, so each needs a response. Fill it in.")

        [ for name, value in [ "responders", 1.0; "non-responders", 0.0 ] ->
              name, Labels.sortedAmong (fun row -> seen[row] && response[row] = value) treatments ]
    | _ -> everyone ()

let gates (findings: Findings) (design: Design) (records: Records) : GateColumn[] =
    let treatments = records.Stage2 |> Option.defaultWith (fun () -> { Names = [||]; Codes = Array.create records.Size -1 })
    let codes = treatments.Codes
    let times = if design.Consent.IsIgnored then records.Stage2Time else records.Stage2Time |> Option.orElse records.ResponseTime
    let seen = observed findings records "stage2-time" "second randomization" times (Vector.init codes.Length (fun row -> codes[row] >= 0))
    let strata = strataOf findings records treatments seen |> List.filter (fun (_, options) -> options.Names.Length > 0)
    let time, timed = gateTimes records times

    match records.Stage2Time with
    | Some given ->
        match Vector.count given.Length (fun row -> Vector.flag (codes[row] < 0) &&& Vector.flag (given[row] > 0.0) = 1) with
        | 0 -> ()
        | count ->
            let patients = Text.counted count "patient"
            findings.Warn("time-without-treatment", $"A time of second randomization has no treatment for {patients}. They count as not randomized again.")
    | None -> ()

    let bothStrata = strata.Length = 2 && (snd strata[1]).Names.Length > 1
    let brings = Covariates.encode findings Fault.patient (fun row -> seen[row]) (fun _ -> None) records.Stage2Covariates

    if strata.IsEmpty && brings.Length > 0 then
        findings.Warn("covariate-dropped", $"Nobody was randomized again, so {Predictors.names brings} was not used.")

    [| yield! Option.toList (consentGate findings records design.Consent seen bothStrata)
       for (name, options), chance in List.zip strata (chances findings design.Allocation strata) do
           { Name = name
             Options = options.Names
             Choice = options.Codes
             Time = time
             Timed = timed
             Required = false
             Chance = chance
             Brings = brings } |]
