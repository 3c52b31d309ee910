namespace TwoStage.Engine

open System

/// The three ways to record what accrues.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Accrual =
    | Histories of records: HistoryRecords
    /// The end of toxicity and the time of progression, NaN where there was none: the states TOX, TWiST and REL.
    | Milestones of toxicity: float[] * progression: float[]
    | Totals of cost: float[]

/// What time in each state is worth, and how fast the future loses value.
[<NoEquality; NoComparison>]
type internal Valuation = { States: string[]; Utilities: float[]; Discount: float }

module internal AccrualIntake =
    let qTwist: string[] = [| "TOX"; "TWiST"; "REL" |]

    let private ofMilestones (log: IntakeLog) (data: Data) (toxicity: float[]) (progression: float[]) =
        let rows = ResizeArray<struct (int * float * float * int)>()

        for row in 0 .. data.Size - 1 do
            let ending = data.Time[row]

            let within (field: string) (what: string) (time: float) (absent: float) =
                if Double.IsNaN time || not (log.CheckTime(row, field, time)) then
                    absent
                else
                    if Instant.before ending time then
                        let last = if data.Died[row] then "death" else "end of follow-up"

                        log.Refuse(
                            Fault.patient
                                row
                                field
                                (Text.exact time)
                                $"{what} comes after the {last} at {Text.exact ending}. Correct one of the two times."
                        )

                    min time ending

            let relapse = within "progression-time" "progression" progression[row] ending
            // Progression ends toxicity.
            let recovery = min relapse (within "toxicity-time" "the end of toxicity" toxicity[row] 0.0)

            for state, start, stop in [| 0, 0.0, recovery; 1, recovery, relapse; 2, relapse, ending |] do
                if start < stop then
                    rows.Add(struct (row, start, stop, state))

        let rows = rows.ToArray()

        { Patient = rows |> Array.map (fun (struct (row, _, _, _)) -> row)
          Start = rows |> Array.map (fun (struct (_, start, _, _)) -> start)
          Stop = rows |> Array.map (fun (struct (_, _, stop, _)) -> stop)
          State = Some { Names = qTwist; Codes = rows |> Array.map (fun (struct (_, _, _, state)) -> state) }
          Cost = None
          Covariates = [||] }

    let private utilities
        (log: IntakeLog)
        (valuation: Valuation)
        (states: Labels)
        (locate: int -> string -> string -> Fault)
        =
        let standard = states.Names |> Array.forall (fun name -> qTwist |> Array.exists (Labels.same name))

        let valuation =
            if valuation.States.Length = 0 && standard then
                log.Warn(
                    "default-utilities",
                    "No utilities were given, so TOX = 0.5, TWiST = 1 and REL = 0.5 were used. Give the utilities that suit the disease."
                )

                { valuation with States = qTwist; Utilities = [| 0.5; 1.0; 0.5 |] }
            else
                valuation

        for name, utility in Array.zip valuation.States valuation.Utilities do
            if not (Number.isUsable utility) then
                log.Refuse(Fault.setting "utility" (Text.exact utility) "a utility must be a finite number.")
            elif not (Array.append states.Names qTwist |> Array.exists (Labels.same name)) then
                log.Warn(
                    "utility-unused",
                    $"Nobody is ever in state '{name}', so its utility was not used. The states are {Text.list states.Names}."
                )

        states.Names
        |> Array.mapi (fun code name ->
            match Array.tryFindIndex (Labels.same name) valuation.States with
            | Some k -> valuation.Utilities[k]
            | None ->
                log.Refuse(
                    locate
                        (Array.IndexOf(states.Codes, code))
                        name
                        $"the state has no utility. Give one for each of {Text.list states.Names}."
                )

                0.0)

    let private history (log: IntakeLog) (design: Design) (valuation: Valuation) (data: Data) (accrual: Accrual) =
        let records, locate =
            match accrual with
            | Accrual.Histories records ->
                HistoryRecords.checkIntervals log data records

                if log.Clean && records.Cost.IsNone then
                    HistoryRecords.checkCover log data records

                { records with State = Option.map Labels.sorted records.State },
                (fun r -> HistoryRecords.fault r "utility")
            | Accrual.Milestones(toxicity, progression) ->
                let records = ofMilestones log data toxicity progression
                let codes = records.State.Value.Codes
                let used = [| 0; 1; 2 |] |> Array.filter (fun state -> Array.contains state codes)

                let states =
                    { Names = Vector.gather qTwist used
                      Codes = codes |> Array.map (fun state -> Array.IndexOf(used, state)) }

                { records with State = Some states }, (fun r -> Fault.patient records.Patient[r] "utility")
            | Accrual.Totals cost ->
                for row in Vector.where cost.Length (fun row -> not (Number.isUsable cost[row])) do
                    log.Refuse(
                        Fault.patient
                            row
                            "cost"
                            (Text.exact cost[row])
                            "the cost is missing or too large. Give the total up to the end of follow-up."
                    )

                { Patient = [| 0 .. data.Size - 1 |]
                  Start = Array.zeroCreate data.Size
                  Stop = data.Time
                  State = None
                  Cost = Some cost
                  Covariates = [||] },
                (fun row -> Fault.patient row "cost")

        let states = defaultArg records.State { Names = [||]; Codes = [||] }
        let worth = if log.Clean && records.Cost.IsNone then utilities log valuation states locate else [||]

        let varying =
            Covariates.encode
                log
                HistoryRecords.fault
                (fun _ -> true)
                (fun _ -> Intake.vitalModel design)
                records.Covariates

        if log.Clean then
            let amount =
                records.Cost
                |> Option.defaultWith (fun () ->
                    states.Codes |> Array.mapi (fun r state -> worth[state] * (records.Stop[r] - records.Start[r])))

            let intervals = { Patient = records.Patient; Start = records.Start; Stop = records.Stop; Amount = amount }

            Some
                { Intervals.history data.Size valuation.Discount intervals with
                    States = states.Names
                    State = states.Codes
                    Varying = varying
                    Utilities = worth
                    OnlyTotals = accrual.IsTotals }
        else
            None

    let finish
        (threads: int)
        (log: IntakeLog)
        (design: Design)
        (valuation: Valuation)
        (data: Data)
        (accrual: Accrual)
        : Result<Trial, Fault list> =
        match (if log.Clean then history log design valuation data accrual else None) with
        | Some history -> Intake.finish threads log { data with Endpoint = Endpoint.Accrued history }
        | None -> Error log.Faults

    let trial
        (threads: int)
        (design: Design)
        (valuation: Valuation)
        (records: Records)
        (accrual: Accrual)
        : Result<Trial, Fault list> =
        let log = IntakeLog()
        let data = Intake.check log design records

        if data.Endpoint.IsMeasured then
            log.Refuse(
                Fault.setting
                    "outcome"
                    ""
                    "an amount accrues over follow-up. Give times and events instead of an outcome."
            )

        finish threads log design valuation data accrual
