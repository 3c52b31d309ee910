/// Weighted estimators of an accrued amount: bang-tsiatis, ipcw and zhao-tsiatis.
module internal TwoStage.Engine.Amounts

/// In a two-stage trial, sums are divided by the sum of the weights.
let normalizes (regime: Regime) : bool =
    regime.Data.Gates |> Array.exists (fun gate -> not gate.Required)

let total (censoring: CensoringModel) (regime: Regime) (y: float[]) : Estimate =
    Regime.totalUnder censoring regime (fun i -> y[i]) (fun _ -> 0.0)

/// What a weighted sum is divided by. With a propensity, the arm stands for the whole trial.
let denominator (censoring: CensoringModel) (regime: Regime) : Estimate =
    if normalizes regime then total censoring regime (Array.create regime.Size 1.0)
    elif regime.Data.Confounded then Estimate.size regime.Trial.Everyone
    else Estimate.size regime.Arm.Cohort

let private extremeWeights (censoring: CensoringModel) (regime: Regime) =
    let weight = Regime.completeWeightsUnder censoring regime
    let share = Vector.over (Array.max weight) (Vector.sum weight)

    [ if share > 0.1 && share * float regime.Size > 5.0 then
          Note.create
              "extreme-weights"
              $"one patient carries {Text.brief (round (100.0 * share))}%% of the weight, so the estimate is unstable. Choose an earlier horizon." ]

/// Fits the arm's model of censoring once for all its regimes.
let fitWith (fits: int) (estimate: CensoringModel -> Regime -> Estimand -> Estimate) (regimes: Regime[]) : Formula[] =
    let censoring, notes = CoxCensoring.modelFor regimes[0]

    regimes
    |> Array.map (fun regime ->
        Pointwise.formula
            fits
            regime
            (estimate censoring regime >> Estimate.withNotes (notes @ extremeWeights censoring regime)))

/// The mean of w M.
let bangTsiatis (censoring: CensoringModel) (regime: Regime) (estimand: Estimand) : Estimate =
    total censoring regime (Regime.outcome estimand regime) / denominator censoring regime

/// I(M <= q)
let atMost (regime: Regime) (estimand: Estimand) : float[] =
    Regime.outcome estimand regime |> Array.map (fun h -> 1.0 - h)

/// 1 - a share. Where the share is the whole, rounding must not leave a tiny probability with a tiny error.
let complement (share: Estimate) : Estimate =
    if abs (1.0 - share.Value) < Tolerance.Negligible && share.StandardError < Tolerance.Negligible then
        Estimate.constant 0.0
    else
        Estimate.constant 1.0 - share

/// 1 - the mean of w I(M <= q) (van der Laan and Hubbard eq. 8).
let ipcw (censoring: CensoringModel) (regime: Regime) (estimand: Estimand) : Estimate =
    complement (total censoring regime (atMost regime estimand) / denominator censoring regime)

let thresholdOf (estimand: Estimand) : float =
    match estimand with
    | Estimand.Survival threshold -> threshold
    | Estimand.Mean -> invalidArg (nameof estimand) "This estimator gives probabilities only."

/// The mean of I(M > q) / K_q, where K_q is fitted with follow-up ending when q is passed.
let zhaoTsiatis (_: CensoringModel) (regime: Regime) (estimand: Estimand) : Estimate =
    let passage = Course.untilPassing (thresholdOf estimand) regime
    let censoring = CensoringCurve passage.FollowUp

    let sumOver (counted: bool[]) =
        let sum = WeightedSum(regime.Weights, censoring)

        for i in Vector.where regime.Size (fun i -> counted[i]) do
            sum.Add(i, passage.Path[i], passage.FollowUp.Exit[i], 1.0)

        sum.Total()

    sumOver passage.Passed
    / (if normalizes regime then sumOver passage.FollowUp.Complete else Estimate.size regime.Arm.Cohort)
