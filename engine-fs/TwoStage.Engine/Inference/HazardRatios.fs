/// Hazard ratios of regimes (Lokhnygina and Helterbrand): the Cox fit to their weighted copies, with a
/// sandwich over patients. Each result is the log of the ratio.
module internal TwoStage.Engine.HazardRatios

/// A log hazard ratio, and the error that the Cox model's information gives it.
[<NoEquality; NoComparison>]
type private Fitted = { Log: Estimate; ModelError: float }

let private infinite =
    Note.create
        "infinite-hazard-ratio"
        "the hazard ratio has no finite estimate, since one regime has no deaths while the other is at risk beside it."

/// Writes the deaths, and the odds against the first regime in the risk set, wherever both regimes are at risk and either has
/// a death. Gives the number of those times, and each regime's deaths at them.
let private tabulate (a: RiskTable) (b: RiskTable) (deaths: float[]) (odds: float[]) =
    let mutable shared, fromA, fromB = 0, 0.0, 0.0

    for s in 1 .. a.Dying.Length - 1 do
        if a.AtRisk s > 0.0 && b.AtRisk s > 0.0 then
            deaths[shared] <- a.Dying[s] + b.Dying[s]
            odds[shared] <- b.AtRisk s / a.AtRisk s
            shared <- shared + Vector.flag (deaths[shared] > 0.0)
            fromA <- fromA + a.Dying[s]
            fromB <- fromB + b.Dying[s]

    shared, fromA, fromB

/// The log ratio, if it is finite.
let private solve (a: RiskTable) (b: RiskTable) : float option =
    use first = new Scratch<float>(a.Dying.Length)
    use second = new Scratch<float>(a.Dying.Length)
    let deaths, odds = first.Items, second.Items
    let steps, observed, others = tabulate a b deaths odds

    // The score falls steadily in the log ratio, so Newton's method with a bounded step converges.
    let rec climb (beta: float) (remaining: int) =
        let ratio = exp beta
        let mutable expected, information = 0.0, 0.0

        for k in 0 .. steps - 1 do
            let p = ratio / (ratio + odds[k])
            expected <- expected + deaths[k] * p
            information <- information + deaths[k] * p * (1.0 - p)

        let step = max -1.0 (min 1.0 ((observed - expected) / information))

        if abs step < Tolerance.ModerateFit || remaining = 0 then
            beta + step
        else
            climb (beta + step) (remaining - 1)

    if observed = 0.0 || others = 0.0 then None else Some(climb 0.0 100)

let private unadjusted (pooled: Pooled) (group: int, versus: int) : Result<Fitted, Note> =
    match solve pooled.Tables[group] pooled.Tables[versus] with
    | None -> Error infinite
    | Some beta ->
        let cohort = CoxScore.cohort pooled (group, versus)
        let influence = Array.zeroCreate cohort.Size
        let _, information = CoxScore.ofPair pooled (group, versus) (exp beta) influence
        Vector.scale influence (1.0 / information)
        Ok { Log = Estimate(beta, cohort, influence, []); ModelError = 1.0 / sqrt information }

/// One regime's copy of its arm: its spells, and those of them that have weight.
[<NoEquality; NoComparison>]
type private Copy = { Weights: RegimeWeights; Spells: Spells; Kept: int[] }

let private copyOf (pooled: Pooled) (regime: int) =
    let weights = pooled.Trial.RegimeWeights[regime]
    let arm = weights.Arm

    let spells =
        Spells.rowsOnDeaths arm arm.Last pooled.Scale.ByArm[arm.Index] pooled.Scale.DeathCount
        |> Spells.ofRows arm

    { Weights = weights
      Spells = spells
      Kept = Vector.where spells.Count (fun j -> weights.ByPath[spells.Path[j]] > 0.0) }

/// A covariate less its mean in each stratum. That changes no coefficient, and makes one that the strata explain constant.
let private withinStrata (strata: Labels) (rows: int[]) (covariate: Predictor) =
    let sums, counts = Array.zeroCreate<float> strata.Names.Length, Array.zeroCreate<float> strata.Names.Length
    let stratum = Vector.gather strata.Codes rows

    for code, value in Seq.zip stratum covariate.Values do
        sums[code] <- sums[code] + value
        counts[code] <- counts[code] + 1.0

    let centred (code: int) (value: float) =
        let departure = value - sums[code] / counts[code]
        if abs departure > Tolerance.Negligible * abs value then departure else 0.0

    { covariate with
        Name = $"{covariate.Name}, within the strata,"
        Values = Array.map2 centred stratum covariate.Values }

/// The general fit, with any covariates and either kind of ties.
let private modelled
    (efron: bool)
    (covariates: Predictor[])
    (pooled: Pooled)
    (group: int, versus: int)
    : Result<Fitted, Note> =
    let copies = [| copyOf pooled group; copyOf pooled versus |]

    let inline stacked (column: Copy -> 'T[]) =
        copies |> Array.collect (fun copy -> Vector.gather (column copy) copy.Kept)

    let weight = stacked (fun copy -> Vector.gather copy.Weights.ByPath copy.Spells.Path)
    let dataRows = stacked (fun copy -> Vector.gather copy.Weights.Arm.Rows copy.Spells.Patient)
    let inGroup = Vector.init weight.Length (fun j -> if j < copies[0].Kept.Length then 1.0 else 0.0)
    let regime = { Name = "the regime"; Values = inGroup; Named = false }

    let adjusters =
        Predictors.rows dataRows covariates
        |> Option.foldBack (fun strata -> Array.map (withinStrata strata dataRows)) pooled.Trial.Data.RiskSetStrata

    let kept, notes = Predictors.usable weight (Array.append [| regime |] adjusters)

    let rows: Cox.Rows =
        { Times = pooled.Scale.DeathCount
          From = stacked _.Spells.Rows.From
          Until = stacked _.Spells.Rows.Until
          Event = stacked _.Spells.Rows.Event
          Weight = weight
          Columns = kept |> Array.map _.Values }

    match (if efron then Efron.fit else Cox.fit 0.0) Tolerance.TightFit rows with
    | fit when fit.Converged ->
        let bySpell =
            (if efron then Efron.influence else Cox.influence)
                rows
                fit
                (Array.init kept.Length (fun k -> if k = 0 then 1.0 else 0.0))

        let part (copy: Copy) (offset: int) =
            let influence, byPath =
                Array.zeroCreate<float> copy.Weights.Arm.Size, Array.zeroCreate<float> copy.Weights.ByPath.Length

            for k, j in Array.indexed copy.Kept do
                let patient, path = copy.Spells.Patient[j], copy.Spells.Path[j]
                influence[patient] <- influence[patient] + bySpell[offset + k]
                byPath[path] <- byPath[path] + bySpell[offset + k]

            RegimeWeights.estimate copy.Weights 0.0 influence byPath

        Ok
            { ModelError = sqrt (Cholesky.inverse fit.Factor).[0].[0]
              Log =
                part copies[0] 0 + part copies[1] copies[0].Kept.Length
                |> Estimate.withValue fit.Coefficients[0]
                |> Estimate.withNotes notes }
    | _ ->
        Error(
            Note.create
                infinite.Code
                "the adjusted Cox model has no finite maximum, so there is no hazard ratio. Adjust for fewer covariates."
        )

let private needsModel (settings: Settings) =
    settings.AdjustHazardRatios || settings.EfronTies

let private fitted (settings: Settings) (pooled: Pooled) (pair: int * int) =
    let covariates = if settings.AdjustHazardRatios then pooled.Trial.Data.Covariates else [||]

    unadjusted pooled pair
    |> Result.bind (fun plain ->
        if needsModel settings then modelled settings.EfronTies covariates pooled pair else Ok plain)

let logRatio (settings: Settings) (pooled: Pooled) (pair: int * int) : Result<Estimate, Note> =
    fitted settings pooled pair |> Result.map _.Log

let target (settings: Settings) : Target =
    { Estimator = (if settings.AdjustHazardRatios then "adjusted-cox" else "cox")
      Quantity = Quantity.Hazard }

/// Some pairs' log ratios as a whole. With no gates their errors are the model's own, with the sandwich's correlations.
let private together (pooled: Pooled) (pairs: (int * int)[]) (fits: Fitted[]) : Joint =
    let logs = fits |> Array.map _.Log

    if pooled.Trial.Data.IsClassical then
        let stretch = fits |> Array.map (fun fit -> Vector.over fit.ModelError fit.Log.StandardError)

        let covariance =
            Estimate.covariances logs
            |> Array.mapi (fun j -> Array.mapi (fun k product -> stretch[j] * stretch[k] * product))

        Joint.create (Spread.known covariance) logs
    else
        Calibration.ofHazards
            pooled.Trial
            pooled.Paths
            (pairs |> Array.map (fun (group, versus) -> [| group, 1.0; versus, -1.0 |]))
            logs

/// The same, unless some ratio does not exist.
let jointly (settings: Settings) (pooled: Pooled) (pairs: (int * int)[]) : Joint option =
    let fits = pairs |> Array.choose (fitted settings pooled >> Result.toOption)
    if fits.Length = pairs.Length then Some(together pooled pairs fits) else None

/// The hazard ratio of each pair, with no error or test, as for a bootstrap replicate.
let values (settings: Settings) (pooled: Pooled) : Rows =
    let labels = Array.ofList pooled.Trial.Regimes

    let row (group: int, versus: int) =
        let beta =
            if needsModel settings then
                logRatio settings pooled (group, versus) |> Result.toOption |> Option.map _.Value
            else
                solve pooled.Tables[group] pooled.Tables[versus]

        { Confidence.absent with Value = Option.map exp beta }
        |> Rows.contrast labels[group] labels[versus] Measure.HazardRatio (target settings)

    { Rows.empty with Contrasts = Settings.pairs labels settings |> Array.map row |> List.ofArray }

/// The hazard ratio of each pair. The error shown is that of the log.
let rows (threads: int) (depth: Depth) (settings: Settings) (pooled: Pooled) : Rows =
    let labels = Array.ofList pooled.Trial.Regimes
    let pairs = Settings.pairs labels settings
    // The joint law needs every pair's influence at once.
    let joint = pairs.Length <= JointLaw.MostVariables && float pairs.Length * float pooled.Trial.Size <= 3e7

    let compare (group: int, versus: int) =
        let row = Rows.contrast labels[group] labels[versus] Measure.HazardRatio (target settings)
        let about = List.map (fun note -> $"{labels[group]} vs {labels[versus]}", note)

        match fitted settings pooled (group, versus) with
        | Error reason -> row Confidence.absent, None, about [ reason ]
        | Ok { Log = beta } when beta.StandardError <= Tolerance.Negligible ->
            row { Confidence.absent with Value = Some(exp beta.Value) }, None, about [ Contrasts.noVariance ]
        | Ok fit ->
            let alone, beta = together pooled [| group, versus |] [| fit |], fit.Log
            let uncertainty, tested = Spread.along [| 0, 1.0 |] alone.Spread, alone.Testable[0]

            let pivot = Pivot.student beta.Value uncertainty
            let reading = Contrasts.read settings.Level true uncertainty.Sandwich pivot

            { row reading with Departure = if tested then Some pivot else None },
            (if joint && tested then Some beta else None),
            about (if reading.Upper.IsNone then Contrasts.unbounded :: beta.Notes else beta.Notes)

    let rows, estimates, notes = Work.map threads compare pairs |> Array.unzip3

    let loadings =
        if joint then
            Some(lazy (Spectrum.root (Estimate.covariances (Array.choose id estimates))))
        else
            None

    { Rows.empty with
        Contrasts = Contrasts.withP (Depth.limitsAt settings.Level depth) loadings rows
        Notes = List.concat notes }
