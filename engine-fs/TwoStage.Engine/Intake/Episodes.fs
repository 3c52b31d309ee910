namespace TwoStage.Engine

open System

/// Histories whose columns are all there, one row for each interval. Each has a cost, or else a utility or a state.
[<NoEquality; NoComparison>]
type internal Episodes =
    { Patient: int[]
      Start: float[]
      Stop: float[]
      State: Labels option
      Cost: float[] option
      Utility: float[] option
      Covariates: Covariate[] }

/// Checks recorded histories against follow-up.
module internal Episodes =
    let fault (row: int) (field: string) (value: string) (message: string) : Fault =
        Fault(HistoryRow row, field, value, message)

    /// Warns of utilities that are on some other scale, as that of 0 to 100.
    let checkUtilities (log: IntakeLog) (utilities: float[]) : unit =
        let most = utilities |> Array.fold (fun most own -> if own > most then own else most) 0.0

        if most > 1.0 + Tolerance.ModerateFit then
            log.Warn(
                "implausible-utility",
                $"The utilities go up to {Text.brief most}, and full health is 1. If they are on another scale, such as 0 to 100, convert them."
            )

    let checkIntervals (log: IntakeLog) (data: Data) (records: Episodes) : unit =
        Option.iter (checkUtilities log) records.Utility

        for r in 0 .. records.Patient.Length - 1 do
            let start, stop, ending = records.Start[r], records.Stop[r], data.Time[records.Patient[r]]

            let refuse field value message =
                log.Refuse(fault r field (Text.exact value) message)

            if Double.IsNaN start || start < 0.0 then
                refuse
                    "start"
                    start
                    "an interval needs a start of 0 or more. Give the time since the first randomization."
            elif Double.IsNaN stop || Instant.before stop start then
                refuse
                    "stop"
                    stop
                    $"an interval needs a stop at or after its start, {Text.exact start}. Correct one of the two."
            elif Instant.before ending stop then
                refuse
                    "stop"
                    stop
                    $"the interval runs past the end of follow-up at {Text.exact ending}. Cut it there, or correct the follow-up."

            if records.Cost.IsSome && not (Number.isUsable records.Cost.Value[r]) then
                refuse "cost" records.Cost.Value[r] "the cost is missing or too large. Correct it."

            if records.Utility.IsSome && not (Number.isUsable records.Utility.Value[r]) then
                refuse
                    "utility-column"
                    records.Utility.Value[r]
                    "the utility is missing or too large. Fill it in or, to weight for missed visits, give a row for each with the option `visit`."

            if records.State.IsSome && records.State.Value.Codes[r] < 0 then
                refuse "state" nan "the state is missing. Fill it in."

    /// A patient is in exactly one state from entry to the end of follow-up.
    let checkCover (log: IntakeLog) (data: Data) (records: Episodes) : unit =
        let groups = Intervals.byPatient data.Size records.Patient records.Start records.Stop

        for row in 0 .. data.Size - 1 do
            let mutable reached = 0.0

            for item in groups.First[row] .. groups.First[row + 1] - 1 do
                let r = groups.Items[item]
                let start = records.Start[r]

                if Instant.before start reached then
                    log.Refuse(
                        fault
                            r
                            "start"
                            (Text.exact start)
                            $"this state overlaps the one that lasts until {Text.exact reached}. Start each state where the last one stops."
                    )
                elif Instant.before reached start then
                    log.Refuse(
                        fault
                            r
                            "start"
                            (Text.exact start)
                            $"there is a gap in the states from {Text.exact reached}. Add a row for it, or start this state there."
                    )

                reached <- max reached records.Stop[r]

            if Instant.before reached data.Time[row] then
                let message =
                    $"there is a gap in the states from {Text.exact reached} to the end of follow-up. Add a row for it."

                log.Refuse(Fault.patient row "time" (Text.exact data.Time[row]) message)
