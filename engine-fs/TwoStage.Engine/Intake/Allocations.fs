/// Checks what is said of the later randomizations' probabilities, and gives it to their gates.
module internal TwoStage.Engine.Allocations

[<Literal>]
let private MostStrata = 100

let private outOfRange = "a probability must be above 0 and at most 1."

/// Each patient's probability of the option that they took.
let forEachPatient (log: IntakeLog) (field: string) (seen: bool[]) (given: float[]) : ProbabilityModel =
    for row in Vector.where seen.Length (fun row -> seen[row] && not (given[row] > 0.0 && given[row] <= 1.0)) do
        let why = if System.Double.IsNaN given[row] then "the probability is missing." else outOfRange

        log.Refuse(
            Fault.patient
                row
                field
                (Text.exact given[row])
                $"{why} Give that of the treatment which the patient received."
        )

    ProbabilityModel.ForEachPatient given

/// Gives the strata to every randomization that has no probability for each patient.
let stratify (log: IntakeLog) (records: Records) (gates: GateColumn[]) : GateColumn[] =
    let shares (gate: GateColumn) =
        gate.Randomizes && not gate.Model.IsForEachPatient

    let sharing = Array.filter shares gates

    match records.ProbabilityStrata with
    | None -> gates
    | Some given ->
        let needed = Vector.init records.Size (fun row -> sharing |> Array.exists (fun gate -> gate.Choice[row] >= 0))
        let strata = Labels.sortedAmong (fun row -> needed[row]) given

        for row in Vector.where needed.Length (fun row -> needed[row] && given.Codes[row] < 0) do
            log.Refuse(
                Fault.patient
                    row
                    "probability-by"
                    ""
                    "the stratum is missing for a patient who was randomized again. Fill it in."
            )

        if sharing.Length = 0 then
            log.Refuse(
                Fault.setting
                    "probability-by"
                    ""
                    "no later randomization takes its probabilities from strata. Leave them out."
            )
        elif strata.Names.Length > MostStrata then
            log.Refuse(
                Fault.setting
                    "probability-by"
                    ""
                    $"there are {strata.Names.Length} strata, and the limit is {MostStrata}. Merge some, or give each patient's probability with the option `probability-column`."
            )

        gates
        |> Array.map (fun gate -> if shares gate then { gate with ProbabilityStrata = Some strata } else gate)

/// Every word that could narrow a key at a gate, in some history.
let private vocabulary (arms: Labels) (gates: GateColumn[]) (index: int) =
    [ yield! arms.Names
      for earlier in gates[.. index - 1] do
          if earlier.Stage <> gates[index].Stage then
              yield! earlier.Options
              yield! Option.toList earlier.Class
      yield! Site.namesOf gates[index]
      yield! gates[index].ProbabilityStrata |> Option.fold (fun _ strata -> strata.Names) [||] ]

/// Refuses a key that could apply nowhere, since a slip in it would otherwise change the weights in silence.
let checkKeys (log: IntakeLog) (design: Design) (arms: Labels) (gates: GateColumn[]) : unit =
    let randomizations =
        [ for index, gate in Array.indexed gates do
              if gate.Randomizes then
                  gate, lazy (vocabulary arms gates index) ]

    let treatments = randomizations |> Seq.collect (fun (gate, _) -> gate.Options) |> Seq.distinct |> Text.list

    let names (key: string) (gate: GateColumn, words: Lazy<string list>) =
        let offered = design.Options |> Seq.collect (OptionKeys.readings words.Value) |> Seq.map snd

        Seq.append gate.Options offered
        |> Seq.exists (fun option -> (OptionKeys.closeness words.Value option key).IsSome)

    let remedy (otherwise: string) =
        if treatments = "" then "Nobody was randomized again, so leave it out." else otherwise

    for key in design.Options do
        if
            randomizations
            |> List.forall (fun (gate, words) -> (OptionKeys.declared words.Value gate.Options [| key |]).Length = 0)
        then
            log.Refuse(
                Fault.setting
                    "options"
                    key
                    $"""this names no option. {remedy "Before a slash, put an arm, an earlier treatment, a class or a stratum."}"""
            )

    match design.Allocation with
    | Allocation.Given entries ->
        let taking = randomizations |> List.filter (fun (gate, _) -> gate.Model.IsKnown)

        for k, (key, probability) in Array.indexed entries do
            let isExact = taking |> List.exists (fun (gate, _) -> Array.contains key gate.Options)

            if taking.IsEmpty && not randomizations.IsEmpty then
                log.Refuse(
                    Fault.setting
                        "probability"
                        key
                        "each patient's probability is given in a column. Leave out one or the other."
                )
            elif
                not (List.exists (names key) taking)
                || (not isExact && entries[.. k - 1] |> Array.exists (fst >> Labels.same key))
            then
                log.Refuse(
                    Fault.setting
                        "probability"
                        key
                        $"""nobody has this later treatment. {remedy $"Give each of these once: {treatments}."}"""
                )
            elif not (probability > 0.0 && probability <= 1.0) then
                log.Refuse(Fault.setting "probability" (Text.exact probability) outOfRange)
    | Allocation.Estimated
    | Allocation.Equal -> ()
