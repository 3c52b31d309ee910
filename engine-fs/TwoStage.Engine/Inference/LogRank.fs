namespace TwoStage.Engine

/// The weighted log-rank test: the Cox score test of the regime indicators, with a patient-level variance.
module internal LogRank =
    /// Regime r's score is the sum over all regimes' copies of Q (1{copy is r} - Y_r / Y) (dN - Y dL).
    let scores (threads: int) (pooled: Pooled) : Estimate[] =
        let regimeWeights, tables, deathCount = pooled.Trial.RegimeWeights, pooled.Tables, pooled.DeathCount
        let deaths, atRisk = Array.zeroCreate<float>(deathCount + 1), Array.zeroCreate<float>(deathCount + 1)

        for table in tables do
            Vector.addScaled deaths 1.0 table.Dying
            Vector.addScaled atRisk 1.0 table.Surviving

        Vector.addScaled atRisk 1.0 deaths
        let perHead = Vector.init (deathCount + 1) (fun s -> Vector.over 1.0 atRisk[s])
        let hazard = Vector.multiply deaths perHead
        let cumulative = Vector.cumulative deathCount (fun s -> hazard[s + 1])

        let score (r: int) =
            let table = tables[r]
            // The regime's share of the risk set, and the running sum of that share of the hazard, for each death time.
            use loan = new Scratch<float>(2 * deathCount + 2)
            let sums = loan.Items
            let mutable expected, value = 0.0, 0.0

            for s in 0..deathCount do
                let share = table.AtRisk s * perHead[s]
                expected <- expected + share * hazard[s]
                value <- value + table.Dying[s] - share * deaths[s]
                sums[2 * s] <- share
                sums[2 * s + 1] <- expected

            let influence = Array.zeroCreate<float> pooled.Trial.Size

            for copy, weights in Array.indexed regimeWeights do
                let own, indices = (if copy = r then 1.0 else 0.0), pooled.Indices[weights.Arm.Index]

                RiskSets.addMartingale
                    weights
                    indices
                    (fun s -> own - sums[2 * s])
                    (fun s -> own * cumulative[s] - sums[2 * s + 1])
                    influence
                    weights.Arm.Cohort.Start

            Estimate(value, pooled.Trial.Everyone, influence, [])

        // The scores add up to zero, so the last is implied.
        Work.init threads (regimeWeights.Length - 1) score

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

        let against (r: int) =
            sizes
            |> Array.mapi (fun copy size -> copy, size * (float (Vector.flag (copy = r)) - sizes[r] / Vector.sum sizes))

        Calibration.ofHazards pooled.Trial pooled.Paths (Array.init scores.Length against) scores
        |> Joint.test kind Hypothesis.AllEqual rank each

    /// With no gates, the test that every package calls the log-rank test comes first.
    let tests (pooled: Pooled) (scores: Estimate[]) : TestRow list =
        if pooled.Trial.Data.IsClassical then
            [ MantelHaenszel.test Hypothesis.AllEqual pooled.Tables; ofScores Test.RobustLogRank pooled scores ]
        else
            [ ofScores Test.LogRank pooled scores ]

    /// The patients from one regime's arm to the other's; with a propensity, which they all shape, everyone.
    let pairCohort (pooled: Pooled) (group: int, versus: int) : Cohort =
        let first, last =
            pooled.Trial.RegimeWeights[min group versus].Arm.Cohort,
            pooled.Trial.RegimeWeights[max group versus].Arm.Cohort

        if pooled.Trial.Data.Confounded then
            pooled.Trial.Everyone
        else
            { first with Size = last.Start + last.Size - first.Start }

    /// The Cox score of one regime against another at a hazard ratio, and its information.
    /// The score's influence is added to the terms of the pair's cohort.
    let pairScore (pooled: Pooled) (group: int, versus: int) (ratio: float) (influence: float[]) : float * float =
        let a, b, deathCount = pooled.Tables[group], pooled.Tables[versus], pooled.DeathCount
        // The share of the first regime in the risk set, then each regime's compensator, lie together for each death time.
        use loan = new Scratch<float>(3 * deathCount + 3)
        let sums = loan.Items
        let mutable score, information, runningA, runningB = 0.0, 0.0, 0.0, 0.0

        for s in 0..deathCount do
            let deaths, perHead = a.Dying[s] + b.Dying[s], Vector.over 1.0 (ratio * a.AtRisk s + b.AtRisk s)
            let p = ratio * a.AtRisk s * perHead
            score <- score + a.Dying[s] - deaths * p
            information <- information + deaths * p * (1.0 - p)
            runningA <- runningA + (1.0 - p) * ratio * deaths * perHead
            runningB <- runningB - p * deaths * perHead
            sums[3 * s] <- p
            sums[3 * s + 1] <- runningA
            sums[3 * s + 2] <- runningB

        for r, own, compensator in [| group, 1.0, 1; versus, 0.0, 2 |] do
            let weights = pooled.Trial.RegimeWeights[r]

            let indices, offset =
                pooled.Indices[weights.Arm.Index], weights.Arm.Cohort.Start - (pairCohort pooled (group, versus)).Start

            RiskSets.addMartingale
                weights
                indices
                (fun s -> own - sums[3 * s])
                (fun s -> sums[3 * s + compensator])
                influence
                offset

        score, information

    let pair (pooled: Pooled) (group: int, versus: int) : TestRow =
        let regimeWeights = pooled.Trial.RegimeWeights
        let hypothesis = Hypothesis.Pair(regimeWeights[group].Label, regimeWeights[versus].Label)

        if pooled.Trial.Data.IsClassical then
            MantelHaenszel.test hypothesis [| pooled.Tables[group]; pooled.Tables[versus] |]
        else
            let cohort = pairCohort pooled (group, versus)
            let influence = Array.zeroCreate cohort.Size
            let score = Estimate(fst (pairScore pooled (group, versus) 1.0 influence), cohort, influence, [])

            Calibration.ofHazards pooled.Trial pooled.Paths [| [| group, 1.0; versus, -1.0 |] |] [| score |]
            |> Joint.test
                Test.LogRank
                hypothesis
                (Vector.flag (score.StandardError > Tolerance.Negligible))
                [| [| 1.0 |] |]
