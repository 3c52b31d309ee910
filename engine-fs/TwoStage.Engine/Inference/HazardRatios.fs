/// Hazard ratios of regimes (Lokhnygina and Helterbrand): the Cox fit to their weighted copies, with Breslow's ties
/// and a sandwich over patients. Each result is the log of the ratio.
module internal TwoStage.Engine.HazardRatios

let private infinite =
    Note.create
        "infinite-hazard-ratio"
        "the hazard ratio has no finite estimate, since one regime has no deaths while the other is at risk."

let private unadjusted (pooled: Pooled) (group: int, versus: int) : Result<Estimate, Note> =
    let a, b = pooled.Tables[group], pooled.Tables[versus]
    use loan = new Scratch<float>(2 * pooled.DeathCount + 2)
    let table = loan.Items
    let mutable shared, fromA, fromB = 0, 0.0, 0.0

    // The deaths, and the odds against the first regime in the risk set, wherever both regimes are at risk.
    for s in 1 .. pooled.DeathCount do
        if a.AtRisk s > 0.0 && b.AtRisk s > 0.0 then
            table[2 * shared] <- a.Dying[s] + b.Dying[s]
            table[2 * shared + 1] <- b.AtRisk s / a.AtRisk s
            shared <- shared + (if table[2 * shared] > 0.0 then 1 else 0)
            fromA <- fromA + a.Dying[s]
            fromB <- fromB + b.Dying[s]

    let steps, observed = shared, fromA

    // The score falls steadily in the log ratio, so Newton's method with a bounded step converges.
    let rec solve (beta: float) (remaining: int) =
        let ratio = exp beta
        let mutable expected, information = 0.0, 0.0

        for k in 0 .. steps - 1 do
            let deaths, p = table[2 * k], ratio / (ratio + table[2 * k + 1])
            expected <- expected + deaths * p
            information <- information + deaths * p * (1.0 - p)

        let step = max -1.0 (min 1.0 ((observed - expected) / information))

        if abs step < Tolerance.ModerateFit || remaining = 0 then
            beta + step
        else
            solve (beta + step) (remaining - 1)

    if fromA = 0.0 || fromB = 0.0 then
        Error infinite
    else
        let beta = solve 0.0 100
        let cohort = LogRank.pairCohort pooled (group, versus)
        let influence = Array.zeroCreate cohort.Size
        let _, information = LogRank.pairScore pooled (group, versus) (exp beta) influence
        Vector.scale influence (1.0 / information)
        Ok(Estimate(beta, cohort, influence, []))

/// A patient's time on one path: the steps after which and through which it lasts, and whether it ends in death.
type private Spell = { Patient: int; Path: int; From: int; Until: int; Event: bool }

/// A regime's spells of positive weight.
let private spells (pooled: Pooled) (weights: RegimeWeights) =
    let arm, indices = weights.Arm, pooled.Indices[weights.Arm.Index]
    let first, path = arm.Crossings.First, arm.Crossings.Path

    [| for i in 0 .. arm.Size - 1 do
           for p in first[i] .. first[i + 1] do
               let entry, final = p = first[i], p = first[i + 1]
               let current = if entry then 0 else path[p - 1]

               if weights.ByPath[current] > 0.0 then
                   { Patient = i
                     Path = current
                     From = if entry then 0 else indices.Crossing[p - 1]
                     Until = if final then indices.Exit[i] >>> 1 else indices.Crossing[p]
                     Event = final && arm.Timeline.Died i } |]

let private adjusted (pooled: Pooled) (group: int, versus: int) : Result<Estimate, Note> =
    let copies =
        [| group; versus |]
        |> Array.map (fun r -> pooled.Trial.RegimeWeights[r], spells pooled pooled.Trial.RegimeWeights[r])

    let column value =
        copies |> Array.collect (fun (weights, spells) -> Array.map (value weights) spells)

    let all, weight = Array.collect snd copies, column (fun weights spell -> weights.ByPath[spell.Path])

    let dataRows =
        copies
        |> Array.collect (fun (weights, spells) -> spells |> Array.map (fun spell -> weights.Arm.Rows[spell.Patient]))

    let inGroup = Vector.init all.Length (fun j -> if j < (snd copies[0]).Length then 1.0 else 0.0)
    let regime = { Name = "the regime"; Values = inGroup; Named = false }

    let kept, notes =
        Predictors.usable weight (Array.append [| regime |] (Predictors.rows dataRows pooled.Trial.Data.Covariates))

    let rows: Cox.Rows =
        { Times = pooled.DeathCount
          From = all |> Array.map _.From
          Until = all |> Array.map _.Until
          Event = all |> Array.map _.Event
          Weight = weight
          Columns = kept |> Array.map _.Values }

    match Cox.fit 0.0 Tolerance.TightFit rows with
    | fit when fit.Converged ->
        let bySpell = Cox.influence rows fit (Array.init kept.Length (fun k -> if k = 0 then 1.0 else 0.0))

        let part (copy: int) =
            let (weights, spells), offset = copies[copy], copy * (snd copies[0]).Length

            let influence, byPath =
                Array.zeroCreate<float> weights.Arm.Size, Array.zeroCreate<float> weights.ByPath.Length

            for j, spell in Array.indexed spells do
                influence[spell.Patient] <- influence[spell.Patient] + bySpell[offset + j]
                byPath[spell.Path] <- byPath[spell.Path] + bySpell[offset + j]

            RegimeWeights.estimate weights 0.0 influence byPath

        Ok(part 0 + part 1 |> Estimate.withValue fit.Coefficients[0] |> Estimate.withNotes notes)
    | _ ->
        Error(
            Note.create
                infinite.Code
                "the adjusted Cox model has no finite maximum, so there is no hazard ratio. Adjust for fewer covariates."
        )

let logRatio (adjust: bool) (pooled: Pooled) (pair: int * int) : Result<Estimate, Note> =
    if adjust then
        unadjusted pooled pair |> Result.bind (fun _ -> adjusted pooled pair)
    else
        unadjusted pooled pair

/// The hazard ratio of every pair. The error shown is that of the log.
let rows (threads: int) (settings: Settings) (pooled: Pooled) : Rows =
    let regimeWeights = pooled.Trial.RegimeWeights
    let pairs = Rows.pairs regimeWeights.Length

    let target =
        { Estimator = (if settings.AdjustHazardRatios then "adjusted-cox" else "cox")
          Estimand = "hazard"
          At = None }
    // The joint law needs every pair's influence at once.
    let joint = pairs.Length <= JointLaw.MostVariables && float pairs.Length * float pooled.Trial.Size <= 3e7

    let compare (group: int, versus: int) =
        let row = Rows.contrast regimeWeights[group].Label regimeWeights[versus].Label "hazard-ratio" target
        let about = List.map (fun note -> $"{regimeWeights[group].Label} vs {regimeWeights[versus].Label}", note)

        match logRatio settings.AdjustHazardRatios pooled (group, versus) with
        | Error reason -> (row Confidence.absent, None), None, about [ reason ]
        | Ok beta when beta.StandardError <= Tolerance.Negligible ->
            (row { Confidence.absent with Value = Some(exp beta.Value) }, None),
            None,
            about [ Note.create "no-variance" "a contrast has no variance, so it has no interval and no p-value." ]
        | Ok beta ->
            let ratio, error = exp beta.Value, beta.StandardError
            let reading = { Confidence.read Scale.Log settings.Level ratio (ratio * error) with Error = Some error }
            (row reading, Some(beta.Value / error)), (if joint then Some beta else None), about beta.Notes

    let rows, estimates, notes = Work.map threads compare pairs |> Array.unzip3

    let loadings =
        if joint then
            Some(lazy (Spectrum.root (Estimate.covariances (Array.choose id estimates))))
        else
            None

    { Rows.empty with Contrasts = Contrasts.withP loadings rows; Notes = List.concat notes }
