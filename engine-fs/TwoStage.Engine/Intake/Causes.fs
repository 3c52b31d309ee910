/// Tells the deaths of interest from those that compete with them.
module internal TwoStage.Engine.Causes

/// Who died of a cause of interest; none unless the design names any. `causes` are those of the patients who died.
let ofInterest
    (log: IntakeLog)
    (design: Design)
    (kind: OutcomeKind)
    (died: bool[])
    (causes: Labels option)
    : bool[] option =
    match design.CausesOfInterest, causes with
    | [], _ -> None
    | _ when not kind.IsSurvival ->
        log.Refuse(Fault.setting "competing-value" "" "competing risks are for survival. Leave them out.")
        None
    | _, None ->
        log.Refuse(Fault.setting "cause" "" "competing risks need the cause of each event. Supply it.")
        None
    | wanted, Some labels ->
        let counts = labels.Names |> Array.map (fun name -> List.exists (Labels.same name) wanted)

        for row in Vector.where died.Length (fun row -> died[row] && labels.Codes[row] < 0) do
            log.Refuse(
                Fault.patient row "cause" "" "the cause of this event is missing. Fill it in, if only as unknown."
            )

        if not (Array.contains true counts) && labels.Names.Length > 0 then
            log.Warn(
                "no-events",
                $"Nobody had {Text.list wanted}, so its incidence is zero. The causes are {Text.list labels.Names}."
            )

        Some(labels.Codes |> Array.map (fun code -> code >= 0 && counts[code]))
