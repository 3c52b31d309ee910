/// Gates whose probability of staying is logistic in the covariates: consent, a measured outcome, and a propensity.
module internal TwoStage.Engine.LogisticGates

/// A fitted probability below this is on its way to zero.
[<Literal>]
let private LeastFitted = 1e-6

/// A maximum-likelihood fit of staying, in which `rowOf` gives each path's row. It fails with the row, and the
/// predictors' names, if some patient had no chance.
let private fit
    (site: Site)
    (predictors: Predictor[])
    (stayed: float[])
    (rowOf: int -> int)
    (others: float[] -> Estimate option)
    =
    let ones = Array.create stayed.Length 1.0
    let kept, notes = Predictors.usable ones predictors
    let columns = Predictors.design stayed.Length kept
    let fit = Logistic.fit columns stayed ones
    let p = Logistic.probabilities columns fit.Coefficients

    let nuisances =
        [ for column, inverse in Array.zip columns (Cholesky.inverse fit.Factor) do
              let score = Vector.multiply (Vector.combine p.Length columns inverse) (Array.map2 (-) stayed p)

              { Slope = Site.onward site (fun path -> (p[rowOf path] - 1.0) * column[rowOf path])
                Score = Site.onward site (fun path -> score[rowOf path])
                Others = others score } ]

    let separated =
        $"in some patterns of {Predictors.names kept} everyone stayed, so the fitted probability there is 1."

    if Array.min p < LeastFitted then
        Error(System.Array.IndexOf(p, Array.min p), Predictors.names kept)
    else
        Ok
            { FittedProbabilities.ofPaths site (fun path -> p[rowOf path]) with
                OverTrial = if site.Gate.Role.IsPropensity then p else [||]
                Nuisances = fun _ -> nuisances
                Notes =
                    notes
                    @ [ if not fit.Converged then
                            Note.create "separation" separated ] }

/// Consent, in the response time and the entry covariates; or a measured outcome, in all the covariates known by then.
let withinSite (site: Site) : Result<FittedProbabilities, Fault> =
    let data, gate, paths = site.Data, site.Gate, site.Patients.Paths
    let rows = Vector.gather site.Arm.Rows (Vector.gather site.Arm.Paths.Patient paths)
    let stayed = rows |> Array.map (fun row -> if gate.Choice[row] = 0 then 1.0 else 0.0)

    let predictors =
        [| if gate.Role.IsConsent then
               { Name = "the response time"; Values = gate.Time; Named = false }
           yield! data.Covariates
           if gate.Role.IsMeasurement then
               for earlier, _ in Tree.history site.Arm.Tree site.Node do
                   yield! data.Gates[earlier].Covariates |]

    fit site (Predictors.rows rows predictors) stayed (fun path -> System.Array.BinarySearch(paths, path)) (fun _ ->
        None)
    |> Result.mapError (fun (row, names) ->
        Fault.patient
            rows[row]
            "consent"
            "0"
            ($"the consent probability is fitted at zero: given {names}, nobody like this patient consented. "
             + "Use the constant consent model, or fewer covariates."))

/// The chance of an arm, in the entry covariates.
let propensity (arms: Arm[]) (site: Site) : Result<FittedProbabilities, Fault> =
    let data, arm, rows = site.Data, site.Arm, arms |> Array.collect _.Rows
    let inArm = rows |> Array.map (fun row -> if data.Arm[row] = arm.Index then 1.0 else 0.0)
    let whole = { arm.Cohort with Start = 0; Size = rows.Length }

    let others score =
        Some(Estimate(0.0, whole, Array.map2 (fun s own -> s * (1.0 - own)) score inArm, []))

    fit
        site
        (Predictors.rows rows data.Covariates)
        inArm
        (fun path -> arm.Cohort.Start + arm.Paths.Patient[path])
        others
    |> Result.mapError (fun (row, names) ->
        Fault.patient
            rows[row]
            "arm"
            data.Arms[data.Arm[rows[row]]]
            ($"given {names}, nobody like this patient had {data.Arms[arm.Index]}, so the groups cannot be compared. "
             + "Keep to patients who could have had every treatment, or use fewer covariates."))
