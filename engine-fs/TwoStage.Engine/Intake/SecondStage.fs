/// Turns the columns of a two-stage trial into gates: consent, then a randomization for each stratum.
module internal TwoStage.Engine.SecondStage

open System

/// The gate of a trial in which one class of patients is randomized again.
[<Literal>]
let Everyone = "second randomization"

/// A probability is given for a label, or for one stratum's label as in "responders/high".
let private models (log: IntakeLog) (allocation: Allocation) (strata: (string * Labels) list) =
    match allocation with
    | Allocation.Estimated -> strata |> List.map (fun _ -> ProbabilityModel.Observed)
    | Allocation.Equal -> strata |> List.map (fun _ -> ProbabilityModel.Equal)
    | Allocation.Given(labels, probabilities) ->
        let find (stratum: string) (option: string) =
            Array.tryFindIndex (Labels.same $"{stratum}/{option}") labels
            |> Option.orElse (Array.tryFindIndex (Labels.same option) labels)

        let matches = strata |> List.map (fun (stratum, options) -> Array.map (find stratum) options.Names)
        let treatments = strata |> Seq.collect (fun (_, options) -> options.Names) |> Seq.distinct |> Text.list

        for k in 0 .. labels.Length - 1 do
            if not (matches |> List.exists (Array.contains (Some k))) then
                let remedy =
                    if treatments = "" then
                        "Nobody was randomized again, so leave it out."
                    else
                        $"Give each of these once: {treatments}."

                log.Refuse(Fault.setting "probability" labels[k] $"nobody has this second treatment. {remedy}")
            elif not (probabilities[k] > 0.0 && probabilities[k] <= 1.0) then
                log.Refuse(
                    Fault.setting
                        "probability"
                        (Text.exact probabilities[k])
                        "a probability must be above 0 and at most 1."
                )

        matches |> List.map (Array.map (Option.map (fun k -> probabilities[k])) >> ProbabilityModel.Known)

let private strataOf (log: IntakeLog) (records: Records) (treatments: Labels) (seen: bool[]) =
    let everyone () =
        [ Everyone, Labels.sortedAmong (fun row -> seen[row]) treatments ]

    match records.Response with
    | Some response when
        [ 0.0; 1.0 ]
        |> List.forall (fun value -> Vector.count seen.Length (fun row -> seen[row] && response[row] = value) > 0)
        ->
        for row in Vector.where seen.Length (fun row -> seen[row] && Double.IsNaN response[row]) do
            log.Refuse(
                Fault.patient
                    row
                    "response"
                    ""
                    "both responders and non-responders are randomized, so each needs a response. Fill it in."
            )

        [ for name, value in [ "responders", 1.0; "non-responders", 0.0 ] ->
              name, Labels.sortedAmong (fun row -> seen[row] && response[row] = value) treatments ]
    | _ -> everyone ()

let gates (log: IntakeLog) (design: Design) (records: Records) : GateColumn[] =
    let treatments =
        records.Stage2
        |> Option.defaultWith (fun () -> { Names = [||]; Codes = Array.create records.Size -1 })

    let codes = treatments.Codes

    let times =
        if design.Consent.IsIgnored then
            records.Stage2Time
        else
            records.Stage2Time |> Option.orElse records.ResponseTime

    let seen =
        GateTimes.observed
            log
            records
            "stage2-time"
            "second randomization"
            times
            (Vector.init codes.Length (fun row -> codes[row] >= 0))

    let strata = strataOf log records treatments seen |> List.filter (fun (_, options) -> options.Names.Length > 0)

    let time, timed = GateTimes.orZeros records times

    match records.Stage2Time with
    | Some given ->
        match
            Vector.count given.Length (fun row -> Vector.flag (codes[row] < 0) &&& Vector.flag (given[row] > 0.0) = 1)
        with
        | 0 -> ()
        | count ->
            let patients = Text.counted count "patient"

            log.Warn(
                "time-without-treatment",
                $"A time of second randomization has no treatment for {patients}. They count as not randomized again."
            )
    | None -> ()

    if not timed && records.Time.IsSome && not strata.IsEmpty then
        log.Warn(
            "no-gate-times",
            "There are no times of the second randomization, so each counts from entry. Giving them adds precision."
        )

    for _, options in strata do
        match options.Names with
        | [| only |] when List.exists (Labels.same only) [ "none"; "no"; "0"; "-"; "not randomized" ] ->
            log.Warn(
                "lone-treatment",
                $"'{only}' was read as a second treatment. If it means that the patient was not randomized again, leave those cells blank."
            )
        | _ -> ()

    let bothStrata = strata.Length = 2 && (snd strata[1]).Names.Length > 1

    let covariates =
        Covariates.encode log Fault.patient (fun row -> seen[row]) (fun _ -> None) records.Stage2Covariates

    if strata.IsEmpty && covariates.Length > 0 then
        log.Warn("covariate-dropped", $"Nobody was randomized again, so {Predictors.names covariates} was not used.")

    [| yield! Option.toList (ConsentGate.create log records design.Consent seen bothStrata)
       for (name, options), model in List.zip strata (models log design.Allocation strata) do
           { Name = name
             Options = options.Names
             Choice = options.Codes
             Time = time
             Timed = timed
             Required = false
             Model = model
             Covariates = covariates } |]
