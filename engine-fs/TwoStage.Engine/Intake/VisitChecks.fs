/// Settles an outcome at visits once the groups that are compared are known: its baseline, its gates' times, and what is said of
/// those who were not seen.
module internal TwoStage.Engine.VisitChecks

let private missingAt (visits: Visits) (visit: int) =
    Vector.count visits.Last.Length (fun row -> not (visits.IsSeen(visit, row)))

let private later (visits: Visits) =
    [ visits.FirstFollowUp .. visits.Times.Length - 1 ]

let private baselineOf (log: IntakeLog) (visits: Visits) : Predictor option =
    if visits.HasBaseline then
        if missingAt visits 0 > 0 then
            log.Warn(
                "covariate-imputed",
                $"""The {visits.Measurement} at the baseline visit is missing for {Text.counted (missingAt visits 0) "patient"}, so its mean was used there."""
            )

        Some { Name = $"baseline {visits.Measurement}"; Values = Visits.filled visits.Values[0]; Named = false }
    else
        None

let private checkVisits (log: IntakeLog) (design: Design) (visits: Visits) =
    let refuse (value: string) (message: string) =
        log.Refuse(Fault.setting "visit" value message)

    if (later visits).IsEmpty then
        refuse "" "there is no visit after the randomization that is compared. Add one."
    elif design.WithEffect && not (visits.HasBaseline || visits.IsTotal) then
        refuse
            (Text.exact visits.Times[0])
            "the effect is the area under the utility from time 0, and the first visit is later. Add the baseline, or count the times from it."

    for visit, time in Array.indexed visits.Times |> Array.filter (fun _ -> log.Clean) do
        if
            missingAt visits visit = visits.Last.Length
            && not (visits.Measurement = "cost" && visit < visits.FirstFollowUp)
        then
            refuse
                (if visits.IsTotal then "" else Text.exact time)
                $"the {visits.Measurement} is missing for everyone here. Leave this visit out."

/// Who leaves can be weighted for only if it is known which visits came before each randomization. Consent without a time of its
/// own is asked just before the first of them.
let private timed (log: IntakeLog) (visits: Visits) (isComplete: bool) (data: Data) =
    let firstTime (gate: GateColumn) =
        Array.fold2
            (fun least choice time -> if choice >= 0 then min least time else least)
            infinity
            gate.Choice
            gate.Time

    let second = data.Randomizations |> Array.filter (fun gate -> gate.Stage <= Some 2)

    if not isComplete && (later visits).Length > 1 && second |> Array.exists (_.Timed >> not) then
        log.Refuse(
            Fault.setting
                "stage2-visit"
                ""
                "some patients missed visits, so it matters which came before the second randomization. Give its time, or a column of times with the option `stage2-time`."
        )

    for gate in data.Gates |> Array.filter _.Randomizes |> Array.distinctBy GateColumn.field do
        if firstTime gate < infinity && not (Instant.before (firstTime gate) (Array.last visits.Times)) then
            log.Refuse(
                Fault.setting
                    (if gate.Stage = Some 2 then "stage2-visit" else GateColumn.field gate)
                    (Text.exact (firstTime gate))
                    $"no visit comes after the {gate.Name}. Give its time in the unit of the visits, or compare the arms with the option `compare: arms`."
            )

    data.Gates
    |> Array.map (fun gate ->
        if gate.Role.IsConsent && not gate.Timed && second.Length > 0 then
            { gate with Time = Array.create data.Size (Array.min (Array.map firstTime second)) }
        else
            gate)

let private warnOfLosses (log: IntakeLog) (size: int) (visits: Visits) =
    let unseen =
        Vector.count size (fun row -> later visits |> List.exists (fun visit -> not (visits.IsSeen(visit, row))))

    let left = Vector.count size (fun row -> visits.Last[row] < visits.Times.Length - 1)

    let who, like =
        if visits.IsTotal then
            $"The {visits.Measurement} is missing for {unseen} of {size} patients", "arm, treatments and covariates"
        else
            $"The {visits.Measurement} is missing at some visit for {unseen} of {size} patients, of whom {left} left before the last",
            "arm, treatments, last value and covariates"

    log.Warn(
        "outcomes-missing",
        $"{who}. Others with the same {like} stand in for them, so the results are biased if those who were not seen fared differently."
    )

let private assumptions (visits: Visits) (isComplete: bool) (data: Data) =
    let covariates = [ for p in data.Covariates -> p.Name.Split('=').[0] ] |> List.distinct
    let dead = Vector.count data.Size (fun row -> visits.DeadBy[row] < visits.Times.Length)

    let terms =
        [ if not visits.IsTotal then
              "the last value seen"
          if data.Randomizations.Length > 0 then
              "the class and treatments so far"
          yield! covariates ]

    let model =
        if terms.IsEmpty then
            "the share within each arm"
        else
            $"logistic regression within each arm on {Text.all terms}"

    [ if not isComplete then
          if visits.IsTotal then
              $"A missing cost or effect was allowed for by weighting, with the chance of having it from {model}."
          else
              $"Patients who left or missed a visit were allowed for by weighting. The chances of staying until each visit, and of being seen at it, came from {model}."
      if dead > 0 then
          $"""The {Text.counted dead "patient"} who died had a utility and a cost of 0 at every later visit, apart from any cost that was recorded at the first of those.""" ]

/// Any other trial is left as it is.
let settle (log: IntakeLog) (design: Design) (data: Data) : Data =
    match
        List.choose
            (fun (own: Endpoint) -> own.Visits)
            (data.Endpoint :: [ for effect in Option.toList data.Effect -> effect.Amount ])
    with
    | [] -> data
    | all ->
        for visits in all do
            if log.Clean then
                checkVisits log design visits

        let isComplete (visits: Visits) =
            later visits |> List.forall (missingAt visits >> (=) 0)

        let baselines =
            all
            |> List.map (fun visits -> if missingAt visits 0 < data.Size then baselineOf log visits else None)

        let settled (k: int) (visits: Visits) =
            if not (isComplete visits) then
                warnOfLosses log data.Size visits

            if design.MissingOutcomes.IsRefused && not (isComplete visits) then
                log.Refuse(
                    Fault.setting
                        "missing-outcome"
                        "refuse"
                        "some patients have no row for some visit. Leave this out, to weight for them."
                )

            Endpoint.AtVisits
                { visits with
                    // Its own comes first.
                    Baseline = baselines[k] :: List.removeAt k baselines |> List.choose id |> Array.ofList
                    IsComplete = isComplete visits
                    IsBinary =
                        all.Length = 1
                        && visits.Values
                           |> Array.forall (Array.forall (fun y -> y = 0.0 || y = 1.0 || System.Double.IsNaN y)) }

        let endpoints, complete = List.mapi settled all, List.forall isComplete all

        { data with
            Endpoint = endpoints.Head
            Effect = data.Effect |> Option.map (Effect.map (fun _ -> List.last endpoints))
            Gates = timed log all.Head complete data
            Assumptions = data.Assumptions @ assumptions all.Head complete data }
