namespace TwoStage.Engine

/// The weight that dies at each death time, and the weight at risk that outlives it. Step 0 is the start.
[<NoEquality; NoComparison>]
type internal RiskTable =
    { Dying: float[]
      Surviving: float[] }

    member table.AtRisk(deathIndex: int) : float =
        table.Dying[deathIndex] + table.Surviving[deathIndex]

/// Sums over the weighted risk sets of the deaths.
module internal RiskSets =
    /// Each patient counts with the weight of their path at the time, times a factor of their own.
    let inline tableWith
        (arm: Arm)
        (indices: DeathIndices)
        (weight: float[])
        ([<InlineIfLambda>] factor: int -> float)
        : RiskTable =
        let dying, surviving =
            Array.zeroCreate<float>(indices.DeathCount + 1), Array.zeroCreate<float>(indices.DeathCount + 1)

        let patient, path, parent = arm.Crossings.Patient, arm.Crossings.Path, arm.Paths.Parent
        let last, crossing, exits = arm.Last, indices.Crossing, indices.Exit

        // Everyone enters with their last weight, and each crossing then restores the weight that came before it.
        for i in 0 .. exits.Length - 1 do
            let q, deathIndex, died = weight[last[i]] * factor i, exits[i] >>> 1, exits[i] &&& 1
            dying[deathIndex] <- dying[deathIndex] + q * float died
            surviving[deathIndex - died] <- surviving[deathIndex - died] + q

        for p in 0 .. path.Length - 1 do
            surviving[crossing[p]] <-
                surviving[crossing[p]] + (weight[parent[path[p]]] - weight[path[p]]) * factor patient[p]

        for i in 0 .. indices.Entry.Length - 1 do
            surviving[indices.Entry[i]] <- surviving[indices.Entry[i]] - factor i

        Vector.accumulateBackward surviving

        // What rounding leaves of one stratum is not a patient at risk in the next.
        for s in 0 .. (if indices.Entry.Length > 0 then indices.DeathCount else -1) do
            if abs surviving[s] < Tolerance.ModerateFit then
                surviving[s] <- 0.0

        { Dying = dying; Surviving = surviving }

    let table (arm: Arm) (indices: DeathIndices) (weight: float[]) : RiskTable =
        tableWith arm indices weight (fun _ -> 1.0)

    /// Adds to the arm's influence, which starts at an offset, each patient's factor times the sum over death times of
    /// Q(u) (g(u) dN(u) - Y(u) dA(u)), where the compensator A is given through each death index.
    /// Adds to `byPath` what the estimated probabilities need: the part of the sum that each path's weight multiplies.
    let inline addIntegral
        (weights: RegimeWeights)
        (indices: DeathIndices)
        ([<InlineIfLambda>] factor: int -> float)
        ([<InlineIfLambda>] g: int -> float)
        ([<InlineIfLambda>] compensator: int -> float)
        (influence: float[])
        (offset: int)
        (byPath: float[])
        : unit =
        let arm, weight, estimated = weights.Arm, weights.ByPath, not weights.Nuisances.IsEmpty
        let patient, path, parent = arm.Crossings.Patient, arm.Crossings.Path, arm.Paths.Parent
        let last, crossing, exits = arm.Last, indices.Crossing, indices.Exit

        for i in 0 .. exits.Length - 1 do
            let deathIndex = exits[i] >>> 1
            let term = factor i * weight[last[i]] * (float (exits[i] &&& 1) * g deathIndex - compensator deathIndex)
            influence[offset + i] <- influence[offset + i] + term

            if estimated then
                byPath[last[i]] <- byPath[last[i]] + term

        for i in 0 .. indices.Entry.Length - 1 do
            influence[offset + i] <- influence[offset + i] + factor i * compensator indices.Entry[i]

        for p in 0 .. path.Length - 1 do
            let sofar, before, after = factor patient[p] * compensator crossing[p], parent[path[p]], path[p]
            influence[offset + patient[p]] <- influence[offset + patient[p]] + (weight[after] - weight[before]) * sofar

            if estimated then
                byPath[after] <- byPath[after] + weight[after] * sofar
                byPath[before] <- byPath[before] - weight[before] * sofar

    /// The same with no factors, and with its part through the estimated probabilities. With a propensity the
    /// influence must cover the whole trial.
    let inline addMartingale
        (weights: RegimeWeights)
        (indices: DeathIndices)
        ([<InlineIfLambda>] g: int -> float)
        ([<InlineIfLambda>] compensator: int -> float)
        (influence: float[])
        (offset: int)
        : unit =
        let byPath = Array.zeroCreate<float> weights.ByPath.Length
        addIntegral weights indices (fun _ -> 1.0) g compensator influence offset byPath
        RegimeWeights.addNuisances weights byPath influence offset

        for slope, others in RegimeWeights.otherArms weights byPath do
            Vector.addScaled influence slope others.Derivatives

    /// Adds 2 a'b + a'Ga to a variance at each death time, where the influence has a further part sum a_j(death time) v_j,
    /// b_j is the product of v_j with the rest, and G, a lower triangle, holds the products of the v_j.
    /// `part` gives a_j and b_j.
    let addParts (variance: float[]) (products: float[][]) (part: int -> float[] * float[]) : unit =
        let related j k =
            abs products[j].[k] > Tolerance.Rounding * sqrt (products[j].[j] * products[k].[k])

        let slopes = Array.zeroCreate<float[]> products.Length

        for j in 0 .. products.Length - 1 do
            let slope, cross = part j

            for s in 0 .. variance.Length - 1 do
                variance[s] <- variance[s] + slope[s] * (2.0 * cross[s] + products[j].[j] * slope[s])

            for k in Vector.where j (related j) do
                Vector.addScaled variance (2.0 * products[j].[k]) (Vector.multiply slope slopes[k])

            // The shares of many strata are unrelated, so only a few slopes need be kept.
            if seq { j + 1 .. products.Length - 1 } |> Seq.exists (fun later -> related later j) then
                slopes[j] <- slope

    /// The variance of that martingale stopped at each death time, in one sweep. Between gates a patient's sum is
    /// a - Q compensator, so it is enough to keep the totals of a^2, aQ and Q^2 over those still at risk.
    let variances (weights: RegimeWeights) (g: float[]) (compensator: float[]) : float[] =
        let arm, weight = weights.Arm, weights.ByPath

        let first, path, crossing, exits =
            arm.Crossings.First, arm.Crossings.Path, arm.Indices.Crossing, arm.Indices.Exit

        use loan = new Scratch<float>(3 * g.Length)
        let variance, moments = Array.zeroCreate<float> g.Length, loan.Zeroed()

        let inline record deathIndex aa aq qq =
            moments[3 * deathIndex] <- moments[3 * deathIndex] + aa
            moments[3 * deathIndex + 1] <- moments[3 * deathIndex + 1] + aq
            moments[3 * deathIndex + 2] <- moments[3 * deathIndex + 2] + qq

        for i in 0 .. exits.Length - 1 do
            let mutable a = 0.0
            let mutable q = 1.0

            for p in first[i] .. first[i + 1] - 1 do
                let nextQ = weight[path[p]]
                let nextA = a + (nextQ - q) * compensator[crossing[p]]
                record crossing[p] (a * a - nextA * nextA) (a * q - nextA * nextQ) (q * q - nextQ * nextQ)
                a <- nextA
                q <- nextQ

            let deathIndex = exits[i] >>> 1
            let final = a + q * (float (exits[i] &&& 1) * g[deathIndex] - compensator[deathIndex])
            record deathIndex (a * a) (a * q) (q * q)
            variance[deathIndex] <- variance[deathIndex] + final * final

        for s in 1 .. variance.Length - 1 do
            variance[s] <- variance[s] + variance[s - 1]

        let mutable aa, aq, qq = 0.0, 0.0, 0.0

        for s in variance.Length - 2 .. -1 .. 1 do
            aa <- aa + moments[3 * s + 3]
            aq <- aq + moments[3 * s + 4]
            qq <- qq + moments[3 * s + 5]
            variance[s] <- variance[s] + aa - compensator[s] * (2.0 * aq - compensator[s] * qq)

        let running (sums: RiskTable) =
            Vector.cumulative (g.Length - 1) (fun s ->
                g[s + 1] * sums.Dying[s + 1] - (compensator[s + 1] - compensator[s]) * sums.AtRisk(s + 1))

        addParts variance (RegimeWeights.nuisanceCovariances weights) (fun j ->
            let nuisance = weights.Nuisances[j]

            running (table arm arm.Indices (Vector.multiply weight nuisance.Slope)),
            running (tableWith arm arm.Indices weight (fun i -> nuisance.Score[arm.Last[i]])))

        variance
