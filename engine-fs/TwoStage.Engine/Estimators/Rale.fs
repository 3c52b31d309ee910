/// rale (Feng and Wahed eq. 8): mean term(h) / mean term(1), where
/// term(y) = w Q y - (Q - 1) gamma'W / K(G-) + sum over u of dMc(u) Q(u) m(u) / K(u).
module internal TwoStage.Engine.Rale

/// gamma'W, by least squares with weights w (Q - 1)^2 / K(G-) and response Q y / (Q - 1).
let private predictedAtGate (regime: Regime) : float[] -> Prediction =
    let spells, w, q = regime.ToHorizon.Spells, regime.ToHorizon.CensoringWeights, Regime.weights regime

    let patients, predictors =
        Vector.gather spells.Patient spells.Opened, StagePredictors.atSecondRandomization regime

    let atGate = Vector.gather regime.KaplanMeier.Inverses (Vector.gather spells.Rows.From spells.Opened)
    let weights = Array.map2 (fun i inverse -> w[i] * pown (q[i] - 1.0) 2 * inverse) patients atGate

    fun y ->
        let response = patients |> Array.map (fun i -> if q[i] = 1.0 then 0.0 else q[i] * y[i] / (q[i] - 1.0))

        Prediction.ofFits
            regime
            predictors
            [ spells.Opened, Prediction.fit WorkingModel.linear Estimand.Mean regime predictors response weights ]

/// m(u), from those at risk on the same side of the gate: sum w Q y / sum w before it, and sum w Q y / sum w Q past it.
let private predictedAtRisk (regime: Regime) : float[] -> Integrand =
    let spells, w, q = regime.ToHorizon.Spells, regime.ToHorizon.CensoringWeights, Regime.weights regime

    let side (past: bool) (weight: float[]) =
        let indicator = spells.Path |> Array.map (fun path -> if (path > 0) = past then 1.0 else 0.0)
        let weights = Vector.multiply indicator (Vector.gather weight spells.Patient)

        fun (y: float[]) ->
            Integrand.ofSpellValues regime indicator
            * Integrand.weightedRiskSetMean (fun _ -> weights) (Integrand.ofPatients y)

    let before, past = side false w, side true (Vector.multiply w q)
    fun y -> before (Vector.multiply q y) + past y

let formula (given: Regime) : Estimand -> Estimate =
    let regime = Regime.withKnownCensoring given
    let atGate, atRisk = predictedAtGate regime, predictedAtRisk regime

    let meanTerm (y: float[]) =
        let gamma, recovered = atGate y, Regime.mean y regime + Integral.overCensoring (atRisk y) regime

        recovered - Integral.atGates gamma.Fitted regime,
        recovered - Integral.atGates gamma.HeldOut regime,
        gamma.Predictors

    let b, heldOutB, predictors = meanTerm (Array.create regime.Size 1.0)

    fun estimand ->
        let a, heldOutA, _ = meanTerm (Regime.outcome estimand regime)
        Overfitting.published predictors (a / Estimate.withoutNotes b) (heldOutA / Estimate.withoutNotes heldOutB)
