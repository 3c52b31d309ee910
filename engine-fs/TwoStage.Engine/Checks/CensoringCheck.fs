/// Warns where censoring depends on the path or on the named covariates, and the trial's model does not allow for that.
module internal TwoStage.Engine.CensoringCheck

/// One arm's score test: its chi-square, its degrees of freedom, and the term with the largest share in it.
type private Evidence = { Statistic: float; Freedom: int; Strongest: string; Z: float }

let private evidence (names: string[]) (mostFreedom: int) (scores: float[]) (variance: float[][]) =
    let scale =
        scores
        |> Array.mapi (fun k _ -> if variance[k].[k] > Tolerance.Negligible then 1.0 / sqrt variance[k].[k] else 0.0)

    let z, correlation =
        Vector.multiply scale scores, variance |> Array.mapi (fun j -> Array.mapi (fun k v -> v * scale[j] * scale[k]))

    let statistic, freedom = Spectrum.quadraticForm mostFreedom correlation z
    let strongest = z |> Array.indexed |> Array.maxBy (snd >> abs) |> fst
    { Statistic = statistic; Freedom = freedom; Strongest = names[strongest]; Z = z[strongest] }

/// The log-rank test of censoring among an arm's paths.
let private amongPaths (data: Data) (arm: Arm) (spells: CensoringSpells) =
    let counts, label = CensoringSpells.counts spells, data.Arms[arm.Index]

    let name (treatments: string list) =
        if treatments.IsEmpty then
            $"{label} who had not been randomized again"
        else
            String.concat "/" (label :: treatments)

    let excess, variance =
        counts
        |> Array.map (fun own ->
            { Dying = Array.append [| 0.0 |] own.Censored; Surviving = Array.append [| 0.0 |] own.Beyond })
        |> RiskTable.logRankMoments

    // One censoring on a path that expected a fiftieth would give a chi-square of 48. The likelihood ratio is not so
    // misled, so the statistic is scaled down by its ratio to Pearson's, both for Poisson counts.
    let observed = counts |> Array.map (_.Censored >> Vector.sum)
    let expected = Vector.subtract observed excess
    let pearson = Vector.sumOf excess.Length (fun k -> Vector.over (excess[k] * excess[k]) expected[k])

    let deviance =
        2.0
        * Vector.sumOf excess.Length (fun k ->
            if observed[k] > 0.0 then observed[k] * log (observed[k] / expected[k]) else 0.0)

    let found = evidence (Array.map name spells.Treatments) (counts.Length - 1) excess variance
    { found with Statistic = found.Statistic * min 1.0 (Vector.over deviance pearson) }

/// The score test of the covariates in a Cox model of censoring, in which each path has its own baseline.
let private ofCovariates (data: Data) (arm: Arm) (spells: CensoringSpells) =
    let rows, ones = spells.Rows, Array.create spells.Rows.Count 1.0

    // Each path takes its own run of the censoring times.
    let shifted (indices: int[]) =
        Array.map2 (fun index path -> index + path * rows.Times) indices spells.Path

    match fst (Predictors.usable ones (CensoringSpells.covariates data arm spells)) with
    | [||] -> None
    | kept ->
        let byPath =
            { rows with
                Times = rows.Times * spells.Treatments.Length
                From = shifted rows.From
                Until = shifted rows.Until }

        let slope = Cox.atOrigin (Cox.rowsOf byPath ones (kept |> Array.map _.Values))
        Some(evidence (kept |> Array.map _.Name) kept.Length slope.Score slope.Information)

/// The arms are independent, so their statistics add up. It gives the p-value and the clearest arm's evidence.
let private overArms (threshold: float) (arms: Evidence list) =
    match List.sumBy _.Freedom arms with
    | 0 -> None
    | freedom ->
        Some(Confidence.chiSquareTail freedom (List.sumBy _.Statistic arms), List.maxBy (_.Z >> abs) arms)
        |> Option.filter (fun (p, _) -> p < threshold)

/// How many times more the clusters' totals of the censoring martingale vary than independent patients' would. Clinics that
/// opened at different times follow their patients for different lengths, whatever their treatments.
let private designEffect (data: Data) (arm: Arm) (followUp: FollowUp) =
    if Variance.isSumOverPatients data.Unit then
        1.0
    else
        let residuals = Array.zeroCreate arm.Size
        CensoringCurve(followUp).AddIntegral(Array.create followUp.Censorings.Count 1.0, residuals)
        max 1.0 (Vector.over (Variance.ofInfluence arm.Cohort residuals) (Vector.dot residuals residuals))

/// `threshold` is the p-value below which each of the two tests speaks.
let run (threads: int) (threshold: float) (trial: Trial) : Checked =
    let data = trial.Data
    let allowsPaths = data.Censoring.IsPath || (data.Censoring.IsCovariates && data.Endpoint.IsTimeToEvent)
    let testsPaths = not allowsPaths && data.Randomizations.Length > 0 && CensoringSpells.areTimed data
    let testsCovariates = not data.Censoring.IsCovariates && not trial.Covariates.IsEmpty

    let ofArm (arm: Arm) =
        let followUp = FollowUp.upTo infinity arm.Timeline
        let spells, effect = CensoringSpells.create data arm followUp, designEffect data arm followUp
        let deflated = Option.map (fun (own: Evidence) -> { own with Statistic = own.Statistic / effect })

        deflated (if testsPaths then Some(amongPaths data arm spells) else None),
        deflated (if testsCovariates then ofCovariates data arm spells else None)

    let arms =
        (if data.Endpoint.HasFollowUp && (testsPaths || testsCovariates) then trial.Arms else [||])
        |> Work.map (Work.threadsFor data.Size threads) ofArm
        |> List.ofArray

    let byPath, byCovariates = overArms threshold (List.choose fst arms), overArms threshold (List.choose snd arms)

    let warn (found: string) (model: string) =
        Note.create
            "censoring-depends"
            $"{found} The estimates assume that it does not, so groups can seem to differ when no treatment does anything. Allow for it with the option `censoring-model: {model}`."

    { Warnings =
        [ for p, own in Option.toList byPath ->
              warn
                  $"""Censoring depends on the later randomizations ({Text.pValue p}): patients on {own.Strongest} were censored {if own.Z > 0.0 then "sooner" else "later"} than the rest of their arm."""
                  "path"
          for p, own in Option.toList byCovariates ->
              warn $"Censoring depends on the covariates ({Text.pValue p}), most clearly on {own.Strongest}." "cox" ]
      Doubts =
        // For survival the Cox model has the paths too.
        [ if byPath.IsSome && not (byCovariates.IsSome && data.Endpoint.IsTimeToEvent) then
              Doubt.Censoring CensoringBy.Path
          if byCovariates.IsSome then
              Doubt.Censoring CensoringBy.Covariates ] }
