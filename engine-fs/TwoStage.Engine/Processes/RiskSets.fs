namespace TwoStage.Engine

/// The weight that dies at each step, and the weight at risk that outlives it. Step 0 is the start.
[<NoEquality; NoComparison>]
type internal RiskTable =
    { Dying: float[]
      Surviving: float[] }

    member table.AtRisk(step: int) : float =
        table.Dying[step] + table.Surviving[step]

/// Sums over the weighted risk sets of the deaths.
module internal RiskSets =
    /// Each patient counts with the weight of their path at the time, times a factor of their own.
    let inline tableWith
        (arm: Arm)
        (clock: Clock)
        (weight: float[])
        ([<InlineIfLambda>] factor: int -> float)
        : RiskTable =
        let dying, surviving = Array.zeroCreate<float>(clock.Steps + 1), Array.zeroCreate<float>(clock.Steps + 1)
        let patient, path, parent = arm.Passages.Patient, arm.Passages.Path, arm.Paths.Parent
        let last, crossing, exits = arm.Last, clock.Crossing, clock.Exit

        // Everyone enters with their last weight, and each crossing then restores the weight that came before it.
        for i in 0 .. exits.Length - 1 do
            let q, step, died = weight[last[i]] * factor i, exits[i] >>> 1, exits[i] &&& 1
            dying[step] <- dying[step] + q * float died
            surviving[step - died] <- surviving[step - died] + q

        for p in 0 .. path.Length - 1 do
            surviving[crossing[p]] <-
                surviving[crossing[p]] + (weight[parent[path[p]]] - weight[path[p]]) * factor patient[p]

        Vector.accumulateBackward surviving
        { Dying = dying; Surviving = surviving }

    let table (arm: Arm) (clock: Clock) (weight: float[]) : RiskTable =
        tableWith arm clock weight (fun _ -> 1.0)

    /// Adds to the arm's terms, which start at an offset, the sum of Q(u) g(u) (dN(u) - Y(u) hazard(u)) and its part
    /// through the estimated probabilities. `drift` is the running sum of g times the hazard, through each step.
    let inline addMartingale
        (policy: Policy)
        (clock: Clock)
        ([<InlineIfLambda>] g: int -> float)
        ([<InlineIfLambda>] drift: int -> float)
        (terms: float[])
        (offset: int)
        : unit =
        let arm, weight, estimated = policy.Arm, policy.Weight, not policy.Nuisances.IsEmpty
        let patient, path, parent = arm.Passages.Patient, arm.Passages.Path, arm.Paths.Parent
        let last, crossing, exits, byPath = arm.Last, clock.Crossing, clock.Exit, Array.zeroCreate<float> weight.Length

        for i in 0 .. exits.Length - 1 do
            let step = exits[i] >>> 1
            let term = weight[last[i]] * (float (exits[i] &&& 1) * g step - drift step)
            terms[offset + i] <- terms[offset + i] + term

            if estimated then
                byPath[last[i]] <- byPath[last[i]] + term

        for p in 0 .. path.Length - 1 do
            let sofar, before, after, i = drift crossing[p], parent[path[p]], path[p], offset + patient[p]
            terms[i] <- terms[i] + (weight[after] - weight[before]) * sofar

            if estimated then
                byPath[after] <- byPath[after] + weight[after] * sofar
                byPath[before] <- byPath[before] - weight[before] * sofar

        Policy.addNuisances policy byPath terms offset

    /// An estimate with a given value whose influence is that martingale.
    let inline martingale
        (policy: Policy)
        ([<InlineIfLambda>] g: int -> float)
        ([<InlineIfLambda>] drift: int -> float)
        (value: float)
        : Estimate =
        let terms = Array.zeroCreate policy.Arm.Size
        addMartingale policy policy.Arm.Clock g drift terms 0
        Estimate(value, policy.Arm.Cohort, terms, [])

    /// Adds 2 a'b + a'Ga to a variance at each step, where the influence has a further part sum a_j(step) v_j,
    /// b_j is the product of v_j with the rest, and G holds the products of the v_j.
    let addParts (variance: float[]) (parts: (float[] * float[] * float[])[]) : unit =
        for slope, cross, v in parts do
            for s in 0 .. variance.Length - 1 do
                variance[s] <- variance[s] + 2.0 * slope[s] * cross[s]

            for otherSlope, _, other in parts do
                let product = Vector.dot v other

                for s in 0 .. variance.Length - 1 do
                    variance[s] <- variance[s] + product * slope[s] * otherSlope[s]

    /// The variance of that martingale stopped at each step, in one sweep. Between gates a patient's sum is
    /// a - Q drift, so it is enough to keep the totals of a^2, aQ and Q^2 over those still at risk.
    let variances (policy: Policy) (g: float[]) (drift: float[]) : float[] =
        let arm, weight = policy.Arm, policy.Weight
        let first, path, crossing, exits = arm.Passages.First, arm.Passages.Path, arm.Clock.Crossing, arm.Clock.Exit
        use loan = new Scratch<float>(3 * g.Length)
        let variance, moments = Array.zeroCreate<float> g.Length, loan.Zeroed()

        let inline record step aa aq qq =
            moments[3 * step] <- moments[3 * step] + aa
            moments[3 * step + 1] <- moments[3 * step + 1] + aq
            moments[3 * step + 2] <- moments[3 * step + 2] + qq

        for i in 0 .. exits.Length - 1 do
            let mutable a = 0.0
            let mutable q = 1.0

            for p in first[i] .. first[i + 1] - 1 do
                let nextQ = weight[path[p]]
                let nextA = a + (nextQ - q) * drift[crossing[p]]
                record crossing[p] (a * a - nextA * nextA) (a * q - nextA * nextQ) (q * q - nextQ * nextQ)
                a <- nextA
                q <- nextQ

            let step = exits[i] >>> 1
            let final = a + q * (float (exits[i] &&& 1) * g[step] - drift[step])
            record step (a * a) (a * q) (q * q)
            variance[step] <- variance[step] + final * final

        for s in 1 .. variance.Length - 1 do
            variance[s] <- variance[s] + variance[s - 1]

        let mutable aa, aq, qq = 0.0, 0.0, 0.0

        for s in variance.Length - 2 .. -1 .. 1 do
            aa <- aa + moments[3 * s + 3]
            aq <- aq + moments[3 * s + 4]
            qq <- qq + moments[3 * s + 5]
            variance[s] <- variance[s] + aa - drift[s] * (2.0 * aq - drift[s] * qq)

        let running (sums: RiskTable) =
            Vector.cumulative (g.Length - 1) (fun s ->
                g[s + 1] * sums.Dying[s + 1] - (drift[s + 1] - drift[s]) * sums.AtRisk(s + 1))

        addParts
            variance
            [| for nuisance in policy.Nuisances do
                   let score = Vector.gather nuisance.Score arm.Last
                   let slope = running (table arm arm.Clock (Vector.multiply weight nuisance.Slope))
                   slope, running (tableWith arm arm.Clock weight (fun i -> score[i])), score |]

        variance
