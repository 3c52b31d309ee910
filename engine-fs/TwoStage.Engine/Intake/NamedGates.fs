/// Turns what was recorded at named gates into gates.
module internal TwoStage.Engine.NamedGates

let private gateOf (log: IntakeLog) (design: Design) (records: Records) (recorded: GateRecord) : GateColumn =
    let gate, codes = recorded.Gate, recorded.Taken.Codes

    let seen =
        GateTimes.observed
            log
            design
            records
            gate.Name
            $"gate '{gate.Name}'"
            (Some recorded.Time)
            (codes |> Array.map (fun code -> code >= 0))

    let taken = Labels.sortedAmong (fun row -> seen[row]) recorded.Taken

    let listed =
        match gate.Model with
        | GateModel.Known given when gate.EveryOption ->
            let keys = given |> List.map fst |> Array.ofList

            keys
            |> Array.filter (fun key ->
                not (keys |> Array.exists (fun option -> key.EndsWith($"/{option}", System.StringComparison.Ordinal))))
        | _ -> [||]

    let options = Array.concat [ Option.toArray gate.RequiredChoice; listed; taken.Names ] |> Array.distinct
    let position = taken.Names |> Array.map (fun name -> System.Array.IndexOf(options, name))
    let time, timed = GateTimes.orZeros records (Some recorded.Time)

    let model =
        match gate.Model with
        | GateModel.Observed -> ProbabilityModel.Observed
        | GateModel.Equal _ -> ProbabilityModel.Equal
        | GateModel.Logistic -> ProbabilityModel.Logistic
        | GateModel.Known given -> ProbabilityModel.Known(Map.toArray (Map given))
        | GateModel.ForEachPatient -> Allocations.forEachPatient log gate.Name seen recorded.Probability

    let role = if gate.RequiredChoice.IsSome then GateRole.Consent else GateRole.Randomization

    { GateColumn.create
          gate.Name
          role
          options
          (taken.Codes |> Array.map (fun code -> if code < 0 then -1 else position[code])) with
        Time = time
        Timed = timed
        Model = model
        Declared =
            match gate.Model with
            | GateModel.Equal declared -> Array.ofList declared
            | _ -> [||]
        EveryOption = gate.EveryOption
        Covariates =
            Covariates.encode
                log
                Fault.patient
                records.TimeOrOutcome
                (fun row -> seen[row])
                (fun _ -> OutcomeGates.modelOfBias design records)
                recorded.Covariates }

let gates (log: IntakeLog) (design: Design) (records: Records) : GateColumn[] =
    let refuse (field: string) (message: string) =
        log.Refuse(Fault.setting field "" message)

    if not design.Allocation.IsEstimated || design.Options.Length > 0 then
        refuse
            "probability"
            "named gates carry their own probabilities. Use Gate.known or Gate.equal, and leave these out."

    if not design.Consent.IsIgnored then
        refuse "consent-model" "named gates carry their own model of consent. Use Gate.consent, and leave this out."

    if
        records.Stages
        |> Array.exists (fun own -> own.Treatment.IsSome || own.Tailoring.IsSome || own.Probability.IsSome)
    then
        refuse
            "stage2"
            "the trial has named gates, so it cannot have the columns of a stage too. Record the treatment at a gate."

    [| for recorded in records.Gates -> gateOf log design records recorded |]
    |> Allocations.stratify log records
