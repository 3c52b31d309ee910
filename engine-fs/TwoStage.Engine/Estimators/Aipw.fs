/// aipw (Wahed 2013, eq. 3), for any number of gates: the mean of
/// w Q h - sum over gates of Q(G-) (factor - 1) v(G) / K(G-) + sum over u of dMc(u) Q(u) m(u) / K(u).
module internal TwoStage.Engine.Aipw

let formula (given: Regime) : Estimand -> Estimate =
    let regime = Regime.withKnownCensoring given
    let atGates = Prediction.atGates (WorkingModel.linearWith RiskRegression.PerColumn) regime
    let atRisk = Prediction.atRisk regime

    fun estimand ->
        let h = Regime.outcome estimand regime
        let recovered = Regime.mean h regime + Integral.overCensoring (atRisk estimand) regime
        atGates estimand |> Prediction.apply (fun v -> recovered - Integral.atGates v regime)
