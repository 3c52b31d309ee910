/// Checks the recorded times of a gate.
module internal TwoStage.Engine.GateTimes

/// Whether a gate falls within follow-up. One after a death is refused. One after censoring is ignored, and so is one after
/// an event that is not death.
let observed
    (log: IntakeLog)
    (design: Design)
    (records: Records)
    (field: string)
    (what: string)
    (times: float[] option)
    (seen: bool[])
    : bool[] =
    match times, records.Time, records.Died with
    | Some times, Some ends, Some died ->
        let mutable late, afterEvent = 0, 0
        let isSurvival = design.Outcome |> Option.forall _.IsSurvival
        let fatal = Design.endsInDeath design || not isSurvival

        let otherwise =
            if isSurvival then
                " or, if the event is not death, say what it is with the option `endpoint`"
            else
                ""

        // The processor cannot predict who reached the gate, so find the doubtful rows without a branch, for speed.
        let inline doubtful row =
            Vector.flag seen[row]
            &&& ~~~(Vector.flag (times[row] >= 0.0) &&& Vector.flag (times[row] <= ends[row]))
                =
                1

        for row in Vector.where records.Size doubtful do
            if log.CheckTime(row, field, times[row]) && ends[row] >= 0.0 && Instant.before ends[row] times[row] then
                if died[row] && fatal then
                    let message =
                        $"the {what} comes after the death at {Text.exact ends[row]}. Correct one of the two times{otherwise}."

                    log.Refuse(Fault.patient row field (Text.exact times[row]) message)

                seen[row] <- false
                if died[row] then afterEvent <- afterEvent + 1 else late <- late + 1

        if afterEvent > 0 && not fatal then
            log.Warn(
                "gate-after-event",
                $"""For {Text.counted afterEvent "patient"} the {what} came after the event. It was ignored, since follow-up for this endpoint had ended."""
            )

        if late > 0 then
            let patients = Text.counted late "patient"

            log.Warn(
                "gate-after-censoring",
                $"For {patients} the {what} is recorded after censoring. It was ignored, since follow-up had ended."
            )
    | _ -> ()

    seen

/// A gate's times, and whether it has any. Without follow-up there are none.
let orZeros (records: Records) (times: float[] option) : float[] * bool =
    match times, records.Time with
    | Some times, Some _ -> times, true
    | _ -> Array.zeroCreate records.Size, false
