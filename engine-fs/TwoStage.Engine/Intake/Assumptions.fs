/// Says how a trial's weights were made and which question they answer, from the gates that it has.
module internal TwoStage.Engine.Assumptions

let private ofConsent (gates: GateColumn[]) =
    let chance (gate: GateColumn) =
        match gate.Model with
        | ProbabilityModel.Logistic -> "logistic in whichever of the response time and the entry covariates were given"
        | ProbabilityModel.Observed -> "constant within each arm"
        | _ -> "as given"

    match gates |> Array.filter _.Required |> Array.map chance |> Array.distinct with
    | [||] ->
        "The results are for the trial as it was run: anyone not randomized again, a refuser too, counts towards every regime of their arm."
    | chances ->
        $"""The results are those expected had every responder consented. The chance of consent is {String.concat ", or " chances}."""

let private ofRandomizations (gates: GateColumn[]) =
    let source (gate: GateColumn) =
        match gate.Model with
        | ProbabilityModel.Observed -> "the observed shares within each arm"
        | ProbabilityModel.Equal -> "equal"
        | _ -> "those given"

    match gates |> Array.filter (fun gate -> not gate.Required) |> Array.groupBy source with
    | [| only, _ |] -> [ $"The second-stage probabilities are {only}." ]
    | several ->
        [ for source, these in several -> $"The probabilities at {Text.list (these |> Array.map _.Name)} are {source}." ]

let private ofDiscounting (discounting: Discounting) =
    let unit =
        [ 365.25, "days"; 365.25 / 7.0, "weeks"; 12.0, "months"; 1.0, "years" ]
        |> List.tryFind (fst >> (=) discounting.UnitsPerYear)
        |> Option.fold (fun _ -> snd) $"units of which {Text.brief discounting.UnitsPerYear} make a year"

    $"Amounts are discounted at {Text.brief (100.0 * discounting.Yearly)}%% a year, with times in {unit}."

/// `gates` leaves out that of a propensity.
let describe (design: Design) (gates: GateColumn[]) : string list =
    [ if gates.Length > 0 then
          ofConsent gates
          yield! ofRandomizations gates
      if design.CoxCensoring then
          "Censoring follows a Cox model in the current state and the covariates, within each arm."
      if design.Propensity then
          "Confounding is adjusted for by a logistic propensity in the entry covariates."
      yield!
          design.Discounting
          |> Option.filter (fun d -> d.Yearly > 0.0)
          |> Option.map ofDiscounting
          |> Option.toList ]
