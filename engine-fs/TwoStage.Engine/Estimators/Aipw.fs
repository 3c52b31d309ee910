/// aipw (Wahed 2013, eq. 3), for any number of gates: the mean of
/// w Q h - sum over gates of Q(G-) (factor - 1) v(G) / K(G-) + sum over u of dMc(u) Q(u) m(u) / K(u).
module internal TwoStage.Engine.Aipw

/// The stages that one gate opens, or the first stages, and what is known in them.
[<NoEquality; NoComparison>]
type private Layer =
    { Members: int[]
      Patients: int[]
      Weights: float[]
      Predictors: Predictor[]
      Columns: float[][]
      Notes: Note list }

let private layer (regime: Regime) (weight: float[]) (gate: int) =
    let members = Knowledge.stagesAfter regime gate
    let patients = Vector.gather regime.Window.Stages.Patient members
    let weights, predictors = Vector.gather weight patients, Knowledge.after regime gate members
    let kept, notes = Predictors.usable weights predictors

    { Members = members
      Patients = patients
      Weights = weights
      Predictors = predictors
      Columns = Predictors.design members.Length kept
      Notes = if members.Length > 0 && regime.Window.Stages.Ticks > 0 then notes else [] }

/// h for a death at a time.
let private onDeath (estimand: Estimand) (time: float) =
    match estimand with
    | Estimand.Mean -> time
    | Estimand.Survival at -> if Instant.before at time then 1.0 else 0.0

let formula (regime: Regime) : Formula =
    let window, stages = regime.Window, regime.Window.Stages
    let weight = Regime.completeWeights regime
    let layers = Array.init (regime.Data.Gates.Length + 1) (fun g -> layer regime weight (g - 1))
    let model = WorkingModel.linearWith RiskRegression.PerColumn

    Pointwise.formula Pointwise.Cheap regime (fun estimand ->
        let h = Regime.outcome estimand regime
        let ticks = window.FollowUp.Ticks.Times

        let overall =
            Stages.riskMeans stages (fun j -> weight[stages.Patient[j]]) (fun j -> h[stages.Patient[j]]) (fun k ->
                onDeath estimand ticks[k])

        let integrals = Array.zeroCreate<float> stages.Count

        for layer in layers do
            let m =
                RiskRegression.coefficients
                    stages
                    layer.Members
                    layer.Columns
                    (Vector.gather h layer.Patients)
                    layer.Weights
                    overall

            for column, integral in Array.zip layer.Columns (Array.map window.Integral m) do
                layer.Members |> Array.iteri (fun r j -> integrals[j] <- integrals[j] + column[r] * integral.Over j)

        let v =
            [ for layer in Array.tail layers ->
                  layer,
                  model.Predict(ModelData(estimand, layer.Predictors, Vector.gather h layer.Patients, layer.Weights)) ]

        let notes = layers[0].Notes @ List.collect (fun (_, p: Prediction) -> p.Notes) v @ Knowledge.untimed regime

        let mean (pick: Prediction -> float[]) =
            let ledger = Terms.start regime
            Terms.addComplete regime h ledger
            Terms.addCensoring regime (fun j -> integrals[j]) ledger

            for layer, prediction in v do
                let predicted = pick prediction
                Terms.addGates regime layer.Members (fun k -> predicted[k]) ledger

            ledger.Total() |> Regime.perPatient regime

        Overfitting.published (Array.last layers).Predictors (mean _.Fitted) (mean _.HeldOut)
        |> Estimate.withNotes notes)
