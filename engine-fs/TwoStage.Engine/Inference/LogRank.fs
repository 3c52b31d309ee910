namespace TwoStage.Engine

/// The weighted log-rank test: the Cox score test of the regime indicators, with a patient-level variance.
module internal LogRank =
    /// Adds to an influence a regime's part in a score: its martingale, with the integrand and compensator that `fill` writes.
    let private addPart (pooled: Pooled) (regime: int) (sign: float) (influence: float[], first: int) fill : 'T =
        let weights = pooled.Trial.RegimeWeights[regime]
        use g = new Scratch<float>(pooled.Scale.DeathCount + 1)
        use compensator = new Scratch<float>(pooled.Scale.DeathCount + 1)
        let result = fill g.Items compensator.Items

        let sum =
            { Factor = None
              Scale = sign
              Integrand = g.Items
              Compensator = compensator.Items
              Last = pooled.Scale.DeathCount }

        Martingale.add weights pooled.Scale.ByArm[weights.Arm.Index] sum (influence, weights.Arm.Cohort.Start - first)
        result

    /// Regime r's score is the sum over all regimes' copies of Q (1{copy is r} - Y_r / Y) (dN - Y dL).
    let scores (threads: int) (pooled: Pooled) : Estimate[] =
        let tables, length = pooled.Tables, pooled.Scale.DeathCount + 1
        let deaths, perHead = Array.zeroCreate<float> length, Array.zeroCreate<float> length

        for table in tables do
            Vector.addScaled deaths 1.0 table.Dying
            Vector.addScaled perHead 1.0 table.Surviving

        for s in 0 .. length - 1 do
            perHead[s] <- Vector.over 1.0 (deaths[s] + perHead[s])

        // Gives the score, whichever copy it fills for.
        let fill (table: RiskTable) (own: float) (g: float[]) (compensator: float[]) =
            let mutable running, excess = 0.0, 0.0

            for s in 0 .. length - 1 do
                let share = table.AtRisk s * perHead[s]
                excess <- excess + (table.Dying[s] - share * deaths[s])
                running <- running + (own - share) * deaths[s] * perHead[s]
                g[s] <- own - share
                compensator[s] <- running

            excess

        let score (r: int) =
            let influence = Array.zeroCreate<float> pooled.Trial.Size

            let values =
                Array.init tables.Length (fun copy ->
                    addPart pooled copy 1.0 (influence, 0) (fill tables[r] (if copy = r then 1.0 else 0.0)))

            Estimate(values[0], pooled.Trial.Everyone, influence, [])

        // The scores add up to zero, so the last is implied.
        Work.init threads (tables.Length - 1) score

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

    /// Writes the first regime's integrand, which is the other's share of the risk set, and its compensator.
    let private against (a: RiskTable) (b: RiskTable) (ratio: float) (g: float[]) (compensator: float[]) =
        let mutable score, information, running = 0.0, 0.0, 0.0

        for s in 0 .. a.Dying.Length - 1 do
            let deaths, own, other = a.Dying[s] + b.Dying[s], ratio * a.AtRisk s, b.AtRisk s
            let perHead = Vector.over 1.0 (own + other)
            let p, rest = own * perHead, other * perHead
            score <- score + (a.Dying[s] - deaths * p)
            information <- information + deaths * p * rest
            running <- running + rest * ratio * deaths * perHead
            g[s] <- rest
            compensator[s] <- running

        score, information

    /// The Cox score of one regime against another at a hazard ratio, and its information.
    /// The score's influence is added to the terms of the pair's cohort.
    let pairScore (pooled: Pooled) (group: int, versus: int) (ratio: float) (influence: float[]) : float * float =
        let a, b = pooled.Tables[group], pooled.Tables[versus]
        let target = influence, (pairCohort pooled (group, versus)).Start
        addPart pooled versus -1.0 target (against b a (1.0 / ratio)) |> ignore
        addPart pooled group 1.0 target (against a b ratio)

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
