/// regression: weighted and replicated least squares. Each regime gives a copy of its arm with the weights w Q. The terms are
/// the regimes' indicators and the entry covariates, centred at the trial's means, with one slope for all.
module internal TwoStage.Engine.Replicated

/// Each regime's coefficient, which is its mean, and each covariate's slope.
[<NoEquality; NoComparison>]
type Coefficients = { Means: Estimate[]; Slopes: (string * Estimate) list }

/// One regime's copy, with its covariates and its outcome less their weighted means.
[<NoEquality; NoComparison>]
type private Copy =
    { Regime: Regime
      Weights: float[]
      Centres: float[]
      Columns: float[][]
      Mean: float
      Outcome: float[] }

let private copyOf (estimand: Estimand) (predictors: Predictor[]) (regime: Regime) =
    let weights, cohort = Regime.completeWeights regime, regime.Arm.Cohort

    let centred (values: float[]) =
        let mean = Vector.over (Vector.dot weights values) (Vector.sum weights)
        mean, values |> Array.map (fun value -> value - mean)

    let centres, columns =
        predictors
        |> Array.map (fun p -> centred (Array.sub p.Values cohort.Start cohort.Size))
        |> Array.unzip

    let mean, outcome = centred (Regime.outcome estimand regime)

    { Regime = regime
      Weights = weights
      Centres = centres
      Columns = columns
      Mean = mean
      Outcome = outcome }

/// A residual is too small by what its own unit did to the slopes. Calibrated intervals and tests divide each influence by the
/// root of one less that leverage.
let private allowingForSlopes (factor: float[][]) (copies: Copy[]) : Estimate -> Estimate =
    let everyone = copies[0].Regime.Trial.Everyone
    let leverage = Array.zeroCreate everyone.Size

    for copy in copies do
        Vector.addScaledAt
            leverage
            copy.Regime.Arm.Cohort.Start
            1.0
            (Vector.multiply copy.Weights (Cholesky.quadraticForms factor copy.Columns))

    let byUnit = Variance.totals everyone leverage |> Array.map (fun own -> 1.0 / sqrt (1.0 - min own 0.5))

    let stretch =
        if Variance.isSumOverPatients everyone.Roster.Unit then
            byUnit
        else
            Vector.gather byUnit everyone.Roster.ClusterOf

    fun estimate ->
        let own = Array.sub stretch estimate.Cohort.Start estimate.Cohort.Size
        estimate.With { estimate.Calibration with HeldOut = Some(Vector.multiply own estimate.Derivatives) }

/// The fit to all of a trial's regimes. The influence runs through the slopes, the centring and the weights.
let solve (regimes: Regime[]) (estimand: Estimand) : Coefficients =
    let everyone, recorded = regimes[0].Trial.Everyone, Regime.trialPredictors regimes[0]
    let predictors, constant = Predictors.usable (Array.create everyone.Size 1.0) recorded
    let copies = Array.map (copyOf estimand predictors) regimes

    let products =
        copies
        |> Array.map (fun copy -> Vector.gram copy.Columns copy.Weights)
        |> Array.reduce (Array.map2 Vector.add)

    // A covariate that the arm decides varies within the copies by rounding alone.
    for k in Vector.where products.Length (fun k -> products[k].[k] < Tolerance.Collinear * float everyone.Size) do
        products[k].[k] <- 0.0

    let factor = Cholesky.factor products

    let slopes =
        Array.init predictors.Length (fun k ->
            copies
            |> Array.sumBy (fun copy -> Vector.dot copy.Columns[k] (Vector.multiply copy.Weights copy.Outcome)))
        |> Cholesky.solve factor

    let residuals =
        copies
        |> Array.map (fun copy -> Vector.subtract copy.Outcome (Vector.combine copy.Regime.Size copy.Columns slopes))

    let score (k: int) =
        Estimate.linear
            [ for copy, own in Array.zip copies residuals ->
                  1.0, Regime.total (Vector.multiply copy.Columns[k] own) copy.Regime ]

    let scores, centres =
        Array.init predictors.Length score,
        predictors |> Array.map (fun p -> Estimate.ofPseudoValues everyone (Array.copy p.Values))

    let fitted = Array.map2 (fun slope row -> Estimate.Chain(slope, row, scores)) slopes (Cholesky.inverse factor)
    let kept, dropped = [| 0 .. predictors.Length - 1 |] |> Array.partition (fun k -> factor[k].[k] > 0.0)
    let calibrated = if kept.Length > 0 && regimes[0].Data.Calibrated then allowingForSlopes factor copies else id

    let notes =
        constant
        @ [ for gate in regimes[0].Data.Randomizations do
                for p in gate.Covariates |> Array.filter _.Named ->
                    Note.create
                        "covariate-dropped"
                        $"regression adjusts only for what is known at entry, so it left out {p.Name}. To draw on that, use efficient." ]
        @ [ for p in Vector.gather predictors dropped |> Array.filter _.Named ->
                Note.create
                    "covariate-dropped"
                    $"{p.Name} follows from the treatments and earlier columns, so it was left out." ]

    let mean (copy: Copy) (own: float[]) =
        let gaps = Array.map2 (fun (centre: Estimate) within -> centre.Value - within) centres copy.Centres

        Estimate.Chain(
            copy.Mean + Vector.dot slopes gaps,
            Array.concat [ [| 1.0 / Vector.sum copy.Weights |]; gaps; slopes ],
            Array.concat [ [| Regime.total own copy.Regime |]; fitted; centres ]
        )
        |> calibrated
        |> Estimate.withNotes notes

    let inOwnUnits (k: int) =
        let original = recorded |> Array.find (fun p -> p.Name = predictors[k].Name)
        original.Name, calibrated fitted[k] / snd (Predictors.location original.Values)

    { Means = Array.map2 mean copies residuals; Slopes = kept |> Seq.map inOwnUnits |> List.ofSeq }

/// The formulas of some regimes, which draw on all the others.
let fit (regimes: Regime[]) : Formula[] =
    let first = regimes[0]

    let all =
        if regimes.Length = first.Trial.RegimeWeights.Length then
            regimes
        else
            Regime.upTo first.Horizon first.Trial |> Array.map _.With(first.Focus)

    let ofMean = lazy (solve all Estimand.Mean)

    regimes
    |> Array.map (fun regime ->
        let index = all |> Array.findIndex (fun other -> other.Label = regime.Label)

        Formula.pointwise Formula.Cheap regime (fun estimand ->
            (if estimand.IsMean then ofMean.Value else solve all estimand).Means[index]))
