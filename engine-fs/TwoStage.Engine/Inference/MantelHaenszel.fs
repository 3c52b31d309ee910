/// The usual log-rank test of groups that share no patients: observed less expected deaths, with the hypergeometric variance.
module internal TwoStage.Engine.MantelHaenszel

/// Each group's excess of deaths, and their covariance.
let moments (groups: RiskTable[]) : float[] * float[][] =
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

let test (hypothesis: Hypothesis) (groups: RiskTable[]) : TestRow =
    let excess, variance = moments groups
    Rows.chiSquare Test.LogRank hypothesis (Spectrum.quadraticForm (groups.Length - 1) variance excess)
