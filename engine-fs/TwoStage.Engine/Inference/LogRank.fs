namespace TwoStage.Engine

/// The weighted log-rank test: the Cox score test of the regime indicators, with a patient-level variance.
module internal LogRank =
    /// The usual test of groups that share no patients, with the hypergeometric variance.
    let private mantelHaenszel (hypothesis: Hypothesis) (groups: RiskTable[]) =
        let excess, variance = RiskTable.logRankMoments groups
        Rows.chiSquare Test.LogRank hypothesis (Spectrum.quadraticForm (groups.Length - 1) variance excess)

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
        ScoreTests.ofAll kind pooled.Trial pooled.Paths (Spectrum.identity scores.Length) scores

    /// With no gates, the test that every package calls the log-rank test comes first.
    let tests (pooled: Pooled) (scores: Estimate[]) : TestRow list =
        if pooled.Trial.Data.IsClassical then
            [ mantelHaenszel Hypothesis.AllEqual pooled.Tables; ofScores Test.RobustLogRank pooled scores ]
        else
            [ ofScores Test.LogRank pooled scores ]

    let pair (pooled: Pooled) (group: int, versus: int) : TestRow =
        if pooled.Trial.Data.IsClassical then
            mantelHaenszel
                (ScoreTests.hypothesisOf pooled.Trial (group, versus))
                [| pooled.Tables[group]; pooled.Tables[versus] |]
        else
            let cohort = CoxScore.cohort pooled (group, versus)
            let influence = Array.zeroCreate cohort.Size

            Estimate(fst (CoxScore.ofPair pooled (group, versus) 1.0 influence), cohort, influence, [])
            |> ScoreTests.ofPair Test.LogRank pooled.Trial pooled.Paths (group, versus)
