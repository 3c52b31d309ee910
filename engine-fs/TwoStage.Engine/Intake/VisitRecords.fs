/// Checks what was recorded at visits, and lays it out by visit and patient.
module internal TwoStage.Engine.VisitRecords

open System

let private nominal = "Give each visit its number or its nominal time, which is the same for everyone."



/// The distinct times, and each record's position among them; none if there is a fault.
let private schedule (log: IntakeLog) (size: int) (patient: int[]) (time: float[]) =
    for r in Vector.where time.Length (fun r -> not (time[r] >= 0.0 && Number.isUsable time[r])) do
        log.Refuse(
            Episodes.fault
                r
                "visit"
                (Text.exact time[r])
                $"a visit needs a time of 0 or more, with 0 for the baseline. {nominal}"
        )

    if patient |> Array.exists (fun row -> row < 0 || row >= size) then
        log.Refuse(Fault.setting "visit" "" "a visit belongs to no patient. Give each patient's position, from zero.")

    let distinct = Array.sort (Array.distinct time)

    let times =
        Vector.gather
            distinct
            (Vector.where distinct.Length (fun k -> k = 0 || Instant.before distinct[k - 1] distinct[k]))

    if log.Clean && times.Length > Visits.Most then
        log.Refuse(
            Fault.setting
                "visit"
                ""
                $"there are {times.Length} different times, and the limit is {Visits.Most} visits. {nominal}"
        )

    let position (own: float) =
        let found = Array.BinarySearch(times, own)
        if found < 0 then ~~~found - 1 else found

    if log.Clean then Some(times, Array.map position time) else None

/// Refuses a patient's second record of a visit, and times that are the days on which patients happened to come: one that few
/// of those still in the trial have, or two in a row that nobody has both of.
let private checkSchedule (log: IntakeLog) (size: int) (times: float[]) (patient: int[]) (visit: int[]) =
    let recorded, last = times |> Array.map (fun _ -> Array.zeroCreate<bool> size), Array.create size -1

    for r in 0 .. patient.Length - 1 do
        if recorded[visit[r]].[patient[r]] then
            log.Refuse(
                Episodes.fault
                    r
                    "visit"
                    (Text.exact times[visit[r]])
                    "the patient has this visit twice. Keep one row for each patient and visit."
            )

        recorded[visit[r]].[patient[r]] <- true
        last[patient[r]] <- max last[patient[r]] visit[r]

    let doubt (k: int) =
        let having, staying =
            Vector.count size (fun row -> recorded[k].[row]), Vector.count size (fun row -> last[row] >= k)

        if 4 * having < staying then
            Some
                $"""only {Text.counted having "patient"} of the {staying} still in the trial had a visit at this time."""
        elif k > 0 && Vector.count size (fun row -> recorded[k].[row] && recorded[k - 1].[row]) = 0 then
            Some
                $"nobody had a visit both at this time and at {Text.exact times[k - 1]}, so they seem to be one visit on different days."
        else
            None

    for k, why in
        Seq.init times.Length (fun k -> doubt k |> Option.map (fun why -> k, why))
        |> Seq.choose id
        |> Seq.truncate 1 do
        log.Refuse(
            Episodes.fault
                (Array.IndexOf(visit, k))
                "visit"
                (Text.exact times[k])
                $"{why} {nominal} To leave out an unscheduled visit, use the option `where`."
        )

/// With a time and an event, a patient is in the trial for as long as it is known whether they live, and the dead have 0.
/// A cost that is recorded at the first visit after a death is what was spent until then, and stands.
let private measurement
    (log: IntakeLog)
    (records: Records)
    (name: string)
    (times: float[])
    (values: float[][])
    : Visits =
    let size = records.Size

    let blank =
        { Measurement = name
          Times = times
          IsTotal = false
          Values = values
          HasBaseline = times[0] = 0.0
          Baseline = [||]
          Last = [||]
          DeadBy = Array.create size times.Length
          Classes =
            (Classes.ofStage records 2).Labels
            |> Option.fold (fun _ labels -> labels.Codes) (Array.create size -1)
          IsBinary = false
          IsComplete = true
          Discount = 0.0 }

    let last (row: int) =
        let mutable visit = times.Length - 1

        while visit >= blank.FirstFollowUp && not (blank.IsSeen(visit, row)) do
            visit <- visit - 1

        match records.Time, records.Died with
        | Some _, Some died when died[row] -> times.Length - 1
        | Some time, Some _ -> max visit (Visits.through time[row] blank)
        | _ -> visit

    let lasts, posthumous = Vector.init size last, ResizeArray<int>()

    for time, died in Option.toList (Option.map2 (fun time died -> time, died) records.Time records.Died) do
        for row in Vector.where size (Array.get died) do
            // A death at the time of a visit comes before it, unless the patient was seen there.
            let first =
                Vector.count times.Length (fun visit ->
                    visit < blank.FirstFollowUp || Instant.before times[visit] time[row])

            blank.DeadBy[row] <-
                if first < times.Length && blank.IsSeen(first, row) && not (Instant.before time[row] times[first]) then
                    first + 1
                else
                    first

            let isLastCost = name = "cost" && first < times.Length && blank.IsSeen(first, row)

            for visit in (if isLastCost then first + 1 else blank.DeadBy[row]) .. times.Length - 1 do
                if abs values[visit].[row] > 0.0 then
                    posthumous.Add row

                values[visit].[row] <- 0.0

    if posthumous.Count > 0 then
        log.Warn(
            "dates-disagree",
            $"""A {name} is recorded after the death of {Text.counted (Seq.length (Seq.distinct posthumous)) "patient"}, and was counted as 0. Check that the times of death are in the unit of the visits."""
        )

    { blank with Last = lasts }

let private checkValues
    (log: IntakeLog)
    (design: Design)
    (fault: int -> string -> string -> string -> Fault)
    (field: string)
    (values: float[])
    =
    for r in Vector.where values.Length (fun r -> not (Number.isUsable values[r])) do
        if not (Double.IsNaN values[r]) then
            log.Refuse(fault r field (Text.exact values[r]) "the value is too large. Correct it, or leave it blank.")
        elif design.MissingOutcomes.IsRefused then
            log.Refuse(
                fault
                    r
                    field
                    ""
                    "the value is missing. Fill it in, or leave out the option `missing-outcome` to weight for it."
            )

/// The outcome or, for cost-effectiveness, the cost and then the effect; empty if there is a fault.
let read (log: IntakeLog) (design: Design) (records: Records) : Visits list =
    let own, size = records.Visits, records.Size

    let refuse (field: string) (message: string) =
        log.Refuse(Fault.setting field "" message)
        []

    let wanted =
        if design.WithEffect then
            [ "cost", "cost", own.Spent; "utility", "utility-column", own.Measured ]
        else
            [ "outcome", "outcome", own.Measured ]

    match own.Of, own.At, wanted |> List.tryFind (fun (_, _, values) -> values.IsNone) with
    | None, _, _ when records.Time.IsSome || records.Outcome.IsNone ->
        refuse "outcome" "without visits, each patient needs either follow-up or one effect. Give one of the two."
    | None, _, _ when records.Cost.IsNone -> refuse "cost" "there are no costs. Give each patient a total."
    | None, _, _ ->
        [ for name, field, values in [ "cost", "cost", records.Cost.Value; "effect", "outcome", records.Outcome.Value ] ->
              checkValues log design Fault.patient field values
              { measurement log records name [| 1.0 |] [| values |] with IsTotal = true } ]
    | _ when records.Outcome.IsSome ->
        refuse "outcome" "there is an outcome for each patient, and one for each visit. Give one or the other."
    | Some [||], _, _
    | _, None, _ -> refuse "visit" "there are no visits with a time. Give at least one."
    | _, _, Some(name, field, _) -> refuse field $"each visit needs a {name}. Name that column."
    | Some patient, Some time, None ->
        [ for times, visit in Option.toList (schedule log size patient time) do
              checkSchedule log size times patient visit

              if design.WithEffect then
                  Episodes.checkUtilities log own.Measured.Value

              for name, field, recorded in wanted ->
                  let values = times |> Array.map (fun _ -> Array.create size nan)
                  checkValues log design Episodes.fault field recorded.Value
                  recorded.Value |> Array.iteri (fun r value -> values[visit[r]].[patient[r]] <- value)
                  measurement log records name times values ]

/// The records of patients who are all followed past the last visit and the last gate, so that the gates have their times. With
/// one visit after the baseline, every randomization comes before it, and needs no time.
let followed (log: IntakeLog) (design: Design) (visits: Visits) (records: Records) : Records =
    let size, second = records.Size, records.Stages[0]
    let isSingle = visits.Times.Length - visits.FirstFollowUp = 1

    for time in Option.toList design.SecondRandomizationAt do
        if not (time >= 0.0 && Number.isUsable time) then
            log.Refuse(Fault.setting "stage2-visit" (Text.exact time) "the time must be a number of 0 or more.")

    for times in Option.toList records.Time do
        times |> Array.iteri (fun row time -> log.CheckTime(row, "time", time) |> ignore)

    match design.SecondRandomizationAt, second.Time, second.Treatment with
    | Some time, Some own, Some treatments when
        Array.forall2 (fun code at -> code < 0 || Number.isUsable at) treatments.Codes own
        && Array.exists2 (fun code at -> code >= 0 && at <> time) treatments.Codes own
        ->
        log.Warn(
            "option-unused",
            "Leave out the option `stage2-visit`, which has no effect: everyone who was randomized again has their own time, and that was used."
        )
    | _ -> ()

    let timeOf (treatments: Labels) (usual: float) (row: int) =
        match second.Time with
        | Some own when not (Double.IsNaN own[row]) -> own[row]
        | _ -> if treatments.Codes[row] >= 0 then usual else nan

    let stages =
        match
            second.Treatment,
            design.SecondRandomizationAt
            |> Option.orElse (if isSingle && second.Time.IsNone then Some 0.0 else None)
        with
        | Some treatments, Some usual ->
            Array.updateAt 0 { second with Time = Some(Vector.init size (timeOf treatments usual)) } records.Stages
        | _ -> records.Stages

    let latest =
        [ yield! stages |> Seq.choose _.Time
          yield! records.Gates |> List.map _.Time
          yield! Option.toList records.ResponseTime ]
        |> List.fold
            (Array.fold (fun most time -> if Number.isUsable time then max most time else most))
            (Array.last visits.Times)

    { records with
        Time = Some(Array.create size latest)
        Died = Some(Array.zeroCreate size)
        Outcome = None
        Stages = stages }
