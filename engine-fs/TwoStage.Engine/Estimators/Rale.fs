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
            [ spells.Opened,
              Prediction.fit
                  WorkingModel.linear
                  Estimand.Mean
                  regime
                  (Regime.rowsOf patients regime)
                  predictors
                  response
                  weights ]

/// m(u), from those at risk on the same side of the gate: sum w Q y / sum w before it, and sum w Q y / sum w Q past it.
let private predictedAtRisk (regime: Regime) : float[] -> Integrand =
    let spells, w, q = regime.ToHorizon.Spells, regime.ToHorizon.CensoringWeights, Regime.weights regime

    let before = Integrand.meanAmong (StagePredictors.spellsAfter regime -1) w regime
    let past = Integrand.meanAmong spells.Opened (Vector.multiply w q) regime
    fun y -> before (Vector.multiply q y) + past y

let formula (given: Regime) : Estimand -> Estimate =
    let regime = Regime.withKnownCensoring given
    let atGate, atRisk = predictedAtGate regime, predictedAtRisk regime

    // The mean term, with gamma as fitted and with each patient held out of its fit.
    let meanTerms (y: float[]) =
        let gamma, complete, recovered = atGate y, Regime.mean y regime, Integral.overCensoring (atRisk y) regime

        let meanTerm (v: Integrand) =
            Estimate.linear [ 1.0, complete; 1.0, recovered; -1.0, Integral.atGates v regime ]

        meanTerm gamma.Fitted, meanTerm gamma.HeldOut, gamma.Predictors

    let b, heldOutB, predictors = meanTerms (Array.create regime.Size 1.0)

    fun estimand ->
        let a, heldOutA, _ = meanTerms (Regime.outcome estimand regime)
        Overfitting.published predictors (a / Estimate.withoutNotes b) (heldOutA / Estimate.withoutNotes heldOutB)
