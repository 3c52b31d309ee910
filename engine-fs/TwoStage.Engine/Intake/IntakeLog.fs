namespace TwoStage.Engine

open System

/// Gathers what intake finds.
[<Sealed>]
type internal IntakeLog() =
    let faults, notes = ResizeArray<Fault>(), ResizeArray<Note>()

    /// Enough to show what is wrong without holding a message for every row of a huge file.
    member _.Refuse(fault: Fault) : unit =
        if faults.Count < 1000 then
            faults.Add fault

    member _.Warn(code: string, message: string) : unit = notes.Add(Note.create code message)

    /// Runs checks whose faults count and whose warnings do not.
    member _.Quietly(check: unit -> 'T) : 'T =
        let before, result = notes.Count, check ()
        notes.RemoveRange(before, notes.Count - before)
        result

    member _.Faults: Fault list = List.ofSeq faults
    member _.Notes: Note list = List.ofSeq notes
    member _.Clean: bool = faults.Count = 0

    /// Refuses a time that is missing, negative or infinite, and says whether it is sound.
    member log.CheckTime(row: int, field: string, time: float) : bool =
        if (time = 0.0 || time > 1.0 / Number.Largest) && Number.isUsable time then
            true
        else
            let message =
                if Double.IsNaN time && field.StartsWith("stage", StringComparison.Ordinal) then
                    "the time is missing. Fill it in or, if the patient was not randomized again, leave that treatment blank, or list its code with the option `missing`."
                elif Double.IsNaN time then
                    "the time is missing. Fill it in, or remove the patient."
                elif time < 0.0 then
                    "a time cannot be negative. Give the time since the first randomization."
                elif time < 1.0 then
                    "the time is too small to work with. Make it 0."
                else
                    "the time is too large. Give the time since the first randomization."

            log.Refuse(Fault.patient row field (Text.exact time) message)
            false
