namespace TwoStage.Engine

/// The weighted log-rank test: the Cox score test of the regime indicators, with a patient-level variance.
module internal LogRank =
    /// Regime r's score is its observed less its expected deaths: the sum over death times of dN_r - Y_r dN / Y, where dN
    /// and Y are summed over all the regimes. The scores add up to zero, so the last is left out.
    let scores (threads: int) (pooled: Pooled) : Estimate[] =
        let deaths, atRisk =
            Array.map2 (Process.ofTable pooled.Scale) (Regime.upTo 0.0 pooled.Trial) pooled.Tables
            |> Array.unzip

        let hazard = Process.sum deaths / Process.sum atRisk
        Work.init threads (deaths.Length - 1) (fun r -> Integral.total (deaths[r] - atRisk[r] * hazard))

    /// The test that some scores, one for each regime but the last, are all zero.
    let ofScores (kind: Test) (pooled: Pooled) (scores: Estimate[]) : TestRow =
        let regimeWeights = pooled.Trial.RegimeWeights
        let varies = scores |> Array.exists (fun s -> s.StandardError > Tolerance.Negligible)
        let rank = if varies then Wald.freedom regimeWeights else 0

        let each = Spectrum.identity scores.Length

        let sizes =
            regimeWeights
            |> Array.map (fun weights ->
                float (if pooled.Trial.Data.Confounded then pooled.Trial.Size else weights.Arm.Size))

        let departure (r: int) =
            sizes
            |> Array.mapi (fun copy size -> copy, size * (float (Vector.flag (copy = r)) - sizes[r] / Vector.sum sizes))

        Calibration.ofHazards pooled.Trial pooled.Paths (Array.init scores.Length departure) scores
        |> Wald.test kind Hypothesis.AllEqual rank each

    /// With no gates, the test that every package calls the log-rank test comes first.
    let tests (pooled: Pooled) (scores: Estimate[]) : TestRow list =
        if pooled.Trial.Data.IsClassical then
            [ MantelHaenszel.test Hypothesis.AllEqual pooled.Tables; ofScores Test.RobustLogRank pooled scores ]
        else
            [ ofScores Test.LogRank pooled scores ]

    let pair (pooled: Pooled) (group: int, versus: int) : TestRow =
        let regimeWeights = pooled.Trial.RegimeWeights
        let hypothesis = Hypothesis.Pair(regimeWeights[group].Label, regimeWeights[versus].Label)

        if pooled.Trial.Data.IsClassical then
            MantelHaenszel.test hypothesis [| pooled.Tables[group]; pooled.Tables[versus] |]
        else
            let cohort = CoxScore.cohort pooled (group, versus)
            let influence = Array.zeroCreate cohort.Size
            let score = Estimate(fst (CoxScore.ofPair pooled (group, versus) 1.0 influence), cohort, influence, [])

            Calibration.ofHazards pooled.Trial pooled.Paths [| [| group, 1.0; versus, -1.0 |] |] [| score |]
            |> Wald.test
                Test.LogRank
                hypothesis
                (Vector.flag (score.StandardError > Tolerance.Negligible))
                [| [| 1.0 |] |]
