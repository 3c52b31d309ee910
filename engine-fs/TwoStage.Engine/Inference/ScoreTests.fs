/// Tests from scores that have mean zero if some regimes are equal: the log-rank tests, and a user's own.
/// `paths` are by regime, and empty under large-sample inference. `shrinkage` is how many times too small the squared
/// residuals are, beyond what calibration by paths allows for.
module internal TwoStage.Engine.ScoreTests

let private inflated (factor: float) (joint: Joint) =
    if factor = 1.0 then joint else { joint with Spread = Spread.inflated factor joint.Spread }

/// A score's influences add up to the score itself, which caps its statistic at the number of units. Clusters are too few for
/// that cap to be harmless, so their calibrated variance is taken about the mean.
let private centred (trial: Trial) (score: Estimate) =
    if trial.Clusters.IsSome && score.Cohort.Size > 0 then
        let own = Array.copy (defaultArg score.Calibration.HeldOut score.Derivatives)
        Vector.addConstant own (-Vector.sum own / float own.Length)
        score.With { score.Calibration with HeldOut = Some own }
    else
        score

/// The test that the regimes' scores are all equal. Score r sets regime r against all the regimes together.
let ofAll (kind: Test) (trial: Trial) (paths: RegimePaths[]) (shrinkage: float) (scores: Estimate[]) : TestRow =
    let varies = scores |> Array.exists (fun score -> score.StandardError > Tolerance.Negligible)

    let sizes =
        trial.RegimeWeights
        |> Array.map (fun weights -> float (if trial.Data.Confounded then trial.Size else weights.Arm.Size))

    let departure (r: int) =
        sizes
        |> Array.mapi (fun copy size -> copy, size * (float (Vector.flag (copy = r)) - sizes[r] / Vector.sum sizes))

    Calibration.ofHazards trial paths (Array.init scores.Length departure) (Array.map (centred trial) scores)
    |> inflated shrinkage
    |> Wald.test
        kind
        Hypothesis.AllEqual
        (if varies then Wald.freedom trial.RegimeWeights else 0)
        (Wald.amongAll scores.Length)

let hypothesisOf (trial: Trial) (group: int, versus: int) : Hypothesis =
    Hypothesis.Pair(trial.RegimeWeights[group].Label, trial.RegimeWeights[versus].Label)

let ofPair
    (kind: Test)
    (trial: Trial)
    (paths: RegimePaths[])
    (shrinkage: float)
    (group: int, versus: int)
    (score: Estimate)
    : TestRow =
    let rank = Vector.flag (score.StandardError > Tolerance.Negligible)

    Calibration.ofHazards trial paths [| [| group, 1.0; versus, -1.0 |] |] [| centred trial score |]
    |> inflated shrinkage
    |> Wald.test kind (hypothesisOf trial (group, versus)) rank [| [| 1.0 |] |]
