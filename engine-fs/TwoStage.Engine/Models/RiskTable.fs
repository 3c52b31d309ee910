namespace TwoStage.Engine

/// The weight that dies at each death time, and the weight at risk that outlives it. Step 0 is the start.
[<NoEquality; NoComparison>]
type internal RiskTable =
    { Dying: float[]
      Surviving: float[] }

    member inline table.AtRisk(deathIndex: int) : float =
        table.Dying[deathIndex] + table.Surviving[deathIndex]

module internal RiskTable =
    /// For groups that share no patients: each one's observed less expected events, and their hypergeometric covariance.
    let logRankMoments (groups: RiskTable[]) : float[] * float[][] =
        let count = groups.Length
        let excess, share = Array.zeroCreate<float> count, Array.zeroCreate<float> count
        let variance = Array.init count (fun _ -> Array.zeroCreate<float> count)

        for s in 1 .. groups[0].Dying.Length - 1 do
            let atRisk, deaths =
                Vector.sumOf count (fun g -> groups[g].AtRisk s), Vector.sumOf count (fun g -> groups[g].Dying[s])

            let spread = Vector.over (deaths * (atRisk - deaths)) (atRisk - 1.0)

            for g in 0 .. count - 1 do
                share[g] <- Vector.over (groups[g].AtRisk s) atRisk
                excess[g] <- excess[g] + groups[g].Dying[s] - deaths * share[g]

            for g in 0 .. count - 1 do
                for h in 0 .. count - 1 do
                    variance[g].[h] <- variance[g].[h] + spread * share[g] * (float (Vector.flag (g = h)) - share[h])

        excess, variance
