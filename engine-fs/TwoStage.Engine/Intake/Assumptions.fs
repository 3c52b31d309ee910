/// Says how a trial's weights were made and which question they answer, from the gates that it has.
module internal TwoStage.Engine.Assumptions

let private ofConsent (covariates: string list) (gates: GateColumn[]) =
    let chance (gate: GateColumn) =
        match gate.Model, (if gate.Timed then "the time of response" :: covariates else covariates) with
        | ProbabilityModel.Logistic, (_ :: _ as terms) ->
            $"modelled within each arm and class by logistic regression on {Text.all terms}"
        | ProbabilityModel.Logistic, []
        | ProbabilityModel.Observed, _ -> "the observed share within each arm and class"
        | _ -> "as given"

    match gates |> Array.filter _.Role.IsConsent |> Array.map chance |> Array.distinct with
    | [||] ->
        "The analysis was by intention to treat: a patient who was not randomized again, for any reason, counted towards every regime of their arm."
    | chances ->
        $"""The results are those expected had everyone who was asked consented to be randomized again. The probability of consent was {String.concat ", or " chances}."""

let private ofRandomizations (gates: GateColumn[]) =
    let twoStages = gates |> Array.forall (fun gate -> gates.Length = 1 || gate.Stage = Some 2)

    let within (gate: GateColumn) =
        Text.all
            [ "arm"
              if not twoStages then
                  "sequence of earlier treatments"
              if gate.Stage.IsSome && (gates |> Array.filter (fun other -> other.Stage = gate.Stage)).Length > 1 then
                  "class"
              if gate.ProbabilityStrata.IsSome then
                  "stratum" ]

    let source (gate: GateColumn) =
        match gate.Model with
        | ProbabilityModel.Observed -> $"the observed shares within each {within gate}"
        | ProbabilityModel.Equal -> "equal"
        | ProbabilityModel.ForEachPatient _ -> "those given for each patient"
        | _ -> "those given"

    match Array.groupBy source gates with
    | [| only, _ |] -> [ $"""The {if twoStages then "second-stage" else "later stages'"} probabilities were {only}.""" ]
    | several ->
        [ for source, these in several ->
              $"""The probabilities at {these |> Array.map _.Name |> String.concat "; "} were {source}.""" ]

let private ofRetention (covariates: string list) (gate: GateColumn) =
    match gate.Role, gate.Model with
    | GateRole.Assessment, _ ->
        "Patients who left before they were assessed or randomized again were represented by those of their arm and class who stayed."
    | _, ProbabilityModel.Logistic when not covariates.IsEmpty ->
        $"Missing outcomes were allowed for by weighting, with a logistic regression of having an outcome on {Text.all covariates}, within each arm, response and treatments."
    | _ ->
        "Missing outcomes were allowed for by weighting, with the share of outcomes seen within each arm, response and treatments."

let private ofDiscounting (discounting: Discounting) =
    let unit =
        [ 365.25, "days"; 365.25 / 7.0, "weeks"; 12.0, "months"; 1.0, "years" ]
        |> List.tryFind (fst >> (=) discounting.UnitsPerYear)
        |> Option.fold (fun _ -> snd) $"units of which {Text.brief discounting.UnitsPerYear} make a year"

    $"Amounts were discounted at {Text.brief (100.0 * discounting.Yearly)}%% a year, with times in {unit}."

/// `gates` leaves out that of a propensity.
let describe (design: Design) (kind: OutcomeKind) (covariates: string list) (gates: GateColumn[]) : string list =
    [ if gates |> Array.exists (fun gate -> not gate.Role.IsRetention) then
          ofConsent covariates gates
          yield! ofRandomizations (gates |> Array.filter _.Randomizes)
      let known = covariates @ [ for later in gates |> Array.collect _.Covariates -> later.Name ] |> List.distinct
      yield! gates |> Array.filter _.Role.IsRetention |> Array.map (ofRetention known) |> Array.distinct

      if not design.CausesOfInterest.IsEmpty then
          "Other causes competed with the event of interest. Event-free survival means being free of them all, and the log-rank test and hazard ratios are cause-specific."

      if design.Censoring.IsPath then
          "Censoring was weighted for by a Kaplan-Meier curve for each path: the arm, with the class and treatment of each later randomization so far."
      elif design.Censoring.IsCovariates && kind.IsSurvival then
          $"""Censoring was weighted for by Cox regression within each arm, on {Text.all ("any later treatments so far" :: known)}."""
      elif design.Censoring.IsCovariates then
          $"""Censoring was modelled within each arm by Cox regression on {Text.all ("what was known of the patient's history at the time" :: covariates)}."""

      if design.Propensity then
          $"Confounding was adjusted for by weighting, with propensity scores from logistic regression on {Text.all covariates}."

      yield!
          design.Discounting
          |> Option.filter (fun d -> d.Yearly > 0.0)
          |> Option.map ofDiscounting
          |> Option.toList ]
