/// Weighted estimators of an accrued amount M: bang-tsiatis, zhao-tian, ipcw and zhao-tsiatis.
module internal TwoStage.Engine.Amounts

/// Wherever gates weight the patients, sums are divided by the sum of the weights.
let normalizes (regime: Regime) : bool =
    regime.Data.Gates |> Array.exists _.Randomizes || regime.Weights.ByPath |> Array.exists ((<>) 1.0)

let denominator (regime: Regime) : Estimate =
    if normalizes regime then Regime.totalWeight regime else Regime.count regime

/// Warnings from the model of censoring, and of a weight so large that one patient carries the estimate.
let cautions (regime: Regime) : Note list =
    let weight = Regime.completeWeights regime
    let share = Vector.over (Array.max weight) (Vector.sum weight)

    [ yield! regime.ToHorizon.CensoringNotes
      if share > 0.1 && share * float regime.Size > 5.0 then
          Note.create
              "extreme-weights"
              $"one patient carries {Text.brief (round (100.0 * share))}%% of the weight, so the estimate is unstable. Choose an earlier horizon." ]

/// The mean of w M.
let bangTsiatis (regime: Regime) (estimand: Estimand) : Estimate =
    Regime.total (Regime.outcome estimand regime) regime / denominator regime

/// The same, corrected by how far each censored patient's amount stood from the risk set's.
let zhaoTian (regime: Regime) (estimand: Estimand) : Estimate =
    (Regime.total (Regime.outcome estimand regime) regime + Accrued.censoredSurplus regime)
    / denominator regime

/// Whether there are histories to draw on, and no model that zhao-tian cannot take.
let suitsZhaoTian (data: Data) : bool =
    not (data.History.OnlyTotals || data.ModelsCensoring || data.Confounded)

/// I(M <= q)
let atMost (regime: Regime) (estimand: Estimand) : float[] =
    Regime.outcome estimand regime |> Array.map (fun h -> 1.0 - h)

/// 1 - a share. Where the share is the whole, rounding must not leave a tiny probability with a tiny error.
let complement (share: Estimate) : Estimate =
    if abs (1.0 - share.Value) < Tolerance.Negligible && share.StandardError < Tolerance.Negligible then
        Estimate.constant 0.0
    else
        1.0 - share

/// 1 - the mean of w I(M <= q) (van der Laan and Hubbard eq. 8).
let ipcw (regime: Regime) (estimand: Estimand) : Estimate =
    complement (Regime.total (atMost regime estimand) regime / denominator regime)

let thresholdOf (estimand: Estimand) : float =
    match estimand with
    | Estimand.Survival threshold -> threshold
    | Estimand.Mean -> invalidArg (nameof estimand) "This estimator gives probabilities only."

/// The mean of I(M > q) / K_q, where K_q is fitted with follow-up ending when q is passed.
let zhaoTsiatis (regime: Regime) (estimand: Estimand) : Estimate =
    let ended = Accrued.untilPassing (thresholdOf estimand) regime
    Regime.total (Regime.outcome estimand regime) ended / denominator ended
