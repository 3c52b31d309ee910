namespace TwoStage.Engine

/// Risk sets and martingales under a model of censoring, in which a patient counts at u with Q(u) K(u-) / K_i(u-). After the
/// model's end for a regime, nobody counts.
module internal ModelledRiskSets =
    /// The sums over the spells that draw on some of the curves, each spell with an amount in place of Q.
    let private sums
        (model: CensoringWeights, ending: float)
        (indices: DeathIndices)
        (curves: int[])
        (amounts: float[])
        =
        let on, size = model.On indices, indices.DeathCount + 1
        let table = { Dying = Array.zeroCreate size; Surviving = Array.zeroCreate size }
        use loan = new Scratch<float>(2 * size)

        for curve in curves do
            // The changes in the number of spells and in their sum lie together. The count tells an empty risk set from rounding.
            let changes, heights = loan.Items, on.Heights[curve]
            System.Array.Clear(changes, 0, 2 * size)

            Array.iter2
                (fun j multiple ->
                    if amounts[j] <> 0.0 then
                        let amount, enter, leave =
                            amounts[j] * multiple, 2 * on.From[j], 2 * (on.Until[j] - Vector.flag on.Dies[j])

                        changes[leave] <- changes[leave] + 1.0
                        changes[enter] <- changes[enter] - 1.0
                        changes[leave + 1] <- changes[leave + 1] + amount
                        changes[enter + 1] <- changes[enter + 1] - amount

                        if on.Dies[j] then
                            table.Dying[on.Until[j]] <- table.Dying[on.Until[j]] + amount * heights[on.Until[j]])
                model.Shared.Spells[curve]
                model.Shared.Multiples[curve]

            let mutable count, total = 0.0, 0.0

            for s in size - 1 .. -1 .. 1 do
                count <- count + changes[2 * s]
                total <- if count > 0.0 then total + changes[2 * s + 1] else 0.0
                table.Surviving[s] <- table.Surviving[s] + total * heights[s]

        for s in Vector.where indices.DeathCount (fun s -> Instant.before ending indices.Times[s]) do
            table.Dying[s + 1] <- 0.0
            table.Surviving[s + 1] <- 0.0

        table

    /// Q in each spell, times any factor of its patient's.
    let private amountsOf (model: CensoringWeights) (byPath: float[]) (factor: float[] option) =
        let q = Vector.gather byPath model.Spells.Weighted
        factor |> Option.fold (fun _ x -> Vector.multiply q (Vector.gather x model.Spells.Rows.Patient)) q

    let table
        (model: CensoringWeights, ending: float)
        (indices: DeathIndices)
        (byPath: float[])
        (factor: float[] option)
        : RiskTable =
        let amounts = amountsOf model byPath factor
        let found = sums (model, ending) indices [| 0 .. model.Shared.Curves.Length - 1 |] amounts
        found.Surviving[0] <- Vector.sumOf indices.Exit.Length (fun i -> amounts[model.Spells.Rows.First[i]])
        found

    /// Each spell's sum of its weight times (g dN - Y dA), given g and dA at each death index.
    let private totals (model: CensoringWeights) (on: CensoringOnDeaths) (amounts: float[]) (g: float[]) (dA: float[]) =
        let found = Array.zeroCreate<float> amounts.Length

        for curve, heights in Array.indexed on.Heights do
            let running = Vector.cumulative (g.Length - 1) (fun s -> heights[s + 1] * dA[s + 1])

            Array.iter2
                (fun j multiple ->
                    let until = on.Until[j]
                    let jump = if on.Dies[j] then g[until] * heights[until] else 0.0
                    found[j] <- found[j] + amounts[j] * multiple * (jump - (running[until] - running[on.From[j]])))
                model.Shared.Spells[curve]
                model.Shared.Multiples[curve]

        found

    /// Each patient's sum of their weight times (g dN - Y dA), with its derivative through K_i and K; and the part of the
    /// sums that each path's Q multiplies. `g` and `dA` are by death index, and are overwritten.
    let martingale
        (model: CensoringWeights, ending: float)
        (indices: DeathIndices)
        (byPath: float[])
        (factor: float[] option)
        (g: float[], dA: float[])
        : float[] * float[] =
        for s in Vector.where indices.DeathCount (fun s -> Instant.before ending indices.Times[s]) do
            g[s + 1] <- 0.0
            dA[s + 1] <- 0.0

        let on, hazard, rows = model.On indices, model.Hazard, model.Spells.Rows
        let amounts, curves = amountsOf model byPath factor, model.Shared.Curves
        let bySpell = totals model on amounts g dA
        let influence, parts = Array.zeroCreate<float> indices.Exit.Length, Array.zeroCreate<float> byPath.Length
        let own, overall = HazardDerivative hazard, model.Overall.StartDerivative()

        let byDeath (among: int[]) (counted: float[]) =
            let table = sums (model, ending) indices among counted
            Vector.init g.Length (fun s -> g[s] * table.Dying[s] - dA[s] * table.AtRisk s)

        // A term at u holds the hazard of its own spell from the spell's start until u, and that of every earlier spell.
        for j in Vector.where rows.Count (fun j -> bySpell[j] <> 0.0) do
            influence[rows.Patient[j]] <- influence[rows.Patient[j]] + bySpell[j]
            parts[model.Spells.Weighted[j]] <- parts[model.Spells.Weighted[j]] + bySpell[j]
            own.Add(rows.Patient[j], rows.From[j], bySpell[j])
            own.AddBefore(hazard.Group[j], rows.From[j], -hazard.Risk[j] * bySpell[j])

        let withRisk = Vector.multiply amounts hazard.Risk

        for group in 0 .. hazard.Cumulative.Length - 1 do
            byDeath (Vector.where curves.Length (fun curve -> fst curves[curve] = group)) withRisk
            |> Array.iteri (fun s amount -> own.AddBefore(group, on.Before[s], amount))

        // Only a Cox model, which has one group, has coefficients that need the terms times their hazards.
        if hazard.Cumulative.Length = 1 then
            let baseline = Vector.gather hazard.Cumulative[0] on.Before

            totals model on amounts (Vector.multiply g baseline) (Vector.multiply dA baseline)
            |> Array.iteri (fun j timed ->
                own.AddHazard(j, hazard.Risk[j] * (timed - hazard.Cumulative[0].[rows.From[j]] * bySpell[j])))

        byDeath [| 0 .. curves.Length - 1 |] amounts
        |> Array.iteri (fun s amount -> overall.Add(0, on.Before[s], -amount))

        own.AddTo influence
        overall.AddTo influence
        influence, parts
