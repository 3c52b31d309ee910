/// Turns what was recorded at named gates into gates.
module internal TwoStage.Engine.NamedGates

let private gateOf (log: IntakeLog) (records: Records) (recorded: GateRecord) : GateColumn =
    let gate, codes = recorded.Gate, recorded.Taken.Codes

    let seen =
        GateTimes.observed
            log
            records
            gate.Name
            $"gate '{gate.Name}'"
            (Some recorded.Time)
            (codes |> Array.map (fun code -> code >= 0))

    let taken = Labels.sortedAmong (fun row -> seen[row]) recorded.Taken

    let listed =
        match gate.Model with
        | GateModel.Known given when gate.EveryOption -> given |> List.map fst |> Array.ofList
        | _ -> [||]

    let options = Array.concat [ Option.toArray gate.RequiredChoice; listed; taken.Names ] |> Array.distinct
    let position = taken.Names |> Array.map (fun name -> System.Array.IndexOf(options, name))
    let time, timed = GateTimes.orZeros records (Some recorded.Time)

    let model =
        match gate.Model with
        | GateModel.Observed -> ProbabilityModel.Observed
        | GateModel.Logistic -> ProbabilityModel.Logistic
        | GateModel.Known given ->
            let probabilities = options |> Array.map (Map given).TryFind

            if gate.EveryOption && Array.forall Option.isSome probabilities then
                ProbabilityModel.Declared(Array.choose id probabilities)
            else
                ProbabilityModel.Known probabilities

    { Name = gate.Name
      Options = options
      Choice = taken.Codes |> Array.map (fun code -> if code < 0 then -1 else position[code])
      Time = time
      Timed = timed
      Required = gate.RequiredChoice.IsSome
      Model = model
      Covariates = Covariates.encode log Fault.patient (fun row -> seen[row]) (fun _ -> None) recorded.Covariates }

let gates (log: IntakeLog) (design: Design) (records: Records) : GateColumn[] =
    let refuse (field: string) (message: string) =
        log.Refuse(Fault.setting field "" message)

    if not design.Allocation.IsEstimated then
        refuse "probability" "named gates carry their own probabilities. Use Gate.known, and leave these out."

    if not design.Consent.IsIgnored then
        refuse "consent-model" "named gates carry their own model of consent. Use Gate.consent, and leave this out."

    if records.Stage2.IsSome then
        refuse "stage2" "the trial has named gates, so it cannot have this column too. Record the treatment at a gate."

    [| for recorded in records.Gates -> gateOf log records recorded |]
