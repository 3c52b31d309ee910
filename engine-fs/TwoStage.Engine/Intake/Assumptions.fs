/// Says how a trial's weights were made and which question they answer, from the gates that it has.
module internal TwoStage.Engine.Assumptions

let private ofConsent (gates: GateColumn[]) =
    let chance (gate: GateColumn) =
        match gate.Model with
        | ProbabilityModel.Logistic -> "logistic in whichever of the response time and the entry covariates were given"
        | ProbabilityModel.Observed -> "constant within each arm and class"
        | _ -> "as given"

    match gates |> Array.filter _.Role.IsConsent |> Array.map chance |> Array.distinct with
    | [||] ->
        "The results are for the trial as it was run: anyone not randomized again, a refuser too, counts towards every regime of their arm."
    | chances ->
        $"""The results are those expected had everyone who was asked consented. The chance of consent is {String.concat ", or " chances}."""

let private ofRandomizations (gates: GateColumn[]) =
    let twoStages = gates |> Array.forall (fun gate -> gates.Length = 1 || gate.Stage = Some 2)

    let within (gate: GateColumn) =
        Text.all
            [ "arm"
              if not twoStages then
                  "sequence of earlier treatments"
              if gate.Stage.IsSome && (gates |> Array.filter (fun other -> other.Stage = gate.Stage)).Length > 1 then
                  "class"
              if gate.Strata.IsSome then
                  "stratum" ]

    let source (gate: GateColumn) =
        match gate.Model with
        | ProbabilityModel.Observed -> $"the observed shares within each {within gate}"
        | ProbabilityModel.Equal -> "equal"
        | ProbabilityModel.ForEachPatient _ -> "those given for each patient"
        | _ -> "those given"

    match Array.groupBy source gates with
    | [| only, _ |] -> [ $"""The {if twoStages then "second-stage" else "later stages'"} probabilities are {only}.""" ]
    | several ->
        [ for source, these in several ->
              $"""The probabilities at {these |> Array.map _.Name |> String.concat "; "} are {source}.""" ]

let private ofRetention (gate: GateColumn) =
    match gate.Role, gate.Model with
    | GateRole.Assessment, _ ->
        "Patients who left before they were assessed or randomized again are represented by those of their arm and class who stayed."
    | _, ProbabilityModel.Logistic ->
        "A missing outcome is weighted for by a logistic model in the covariates, within each arm, response and treatments."
    | _ -> "A missing outcome is weighted for by the share of outcomes seen within each arm, response and treatments."

let private ofDiscounting (discounting: Discounting) =
    let unit =
        [ 365.25, "days"; 365.25 / 7.0, "weeks"; 12.0, "months"; 1.0, "years" ]
        |> List.tryFind (fst >> (=) discounting.UnitsPerYear)
        |> Option.fold (fun _ -> snd) $"units of which {Text.brief discounting.UnitsPerYear} make a year"

    $"Amounts are discounted at {Text.brief (100.0 * discounting.Yearly)}%% a year, with times in {unit}."

/// `gates` leaves out that of a propensity.
let describe (design: Design) (gates: GateColumn[]) : string list =
    [ if gates |> Array.exists (fun gate -> not gate.Role.IsRetention) then
          ofConsent gates
          yield! ofRandomizations (gates |> Array.filter _.Randomizes)
      yield! gates |> Array.filter _.Role.IsRetention |> Array.map ofRetention |> Array.distinct
      if not design.CausesOfInterest.IsEmpty then
          "Other causes compete with the event of interest. Survival is free of them all, and the log-rank test and hazard ratios are cause-specific."
      if design.CoxCensoring then
          "Censoring follows a Cox model in the current state and the covariates, within each arm."
      if design.Propensity then
          "Confounding is adjusted for by a logistic propensity in the entry covariates."
      yield!
          design.Discounting
          |> Option.filter (fun d -> d.Yearly > 0.0)
          |> Option.map ofDiscounting
          |> Option.toList ]
