/// aipw (Wahed 2013, eq. 3), for any number of gates: the mean of
/// w Q h - sum over gates of Q(G-) (factor - 1) v(G) / K(G-) + sum over u of dMc(u) Q(u) m(u) / K(u).
module internal TwoStage.Engine.Aipw

/// The spells that one gate opens, or the first spells, and what is known in them.
[<NoEquality; NoComparison>]
type private Layer =
    { Members: int[]
      Patients: int[]
      Weights: float[]
      Predictors: Predictor[]
      Columns: float[][]
      Notes: Note list }

let private layer (regime: Regime) (weight: float[]) (gate: int) =
    let members = StagePredictors.spellsAfter regime gate
    let patients = Vector.gather regime.ToHorizon.Spells.Patient members
    let weights, predictors = Vector.gather weight patients, StagePredictors.after regime gate members
    let kept, notes = Predictors.usable weights predictors

    { Members = members
      Patients = patients
      Weights = weights
      Predictors = predictors
      Columns = Predictors.design members.Length kept
      Notes = if members.Length > 0 && regime.ToHorizon.Spells.CensoringCount > 0 then notes else [] }

/// h for a death at a time.
let private onDeath (estimand: Estimand) (time: float) =
    match estimand with
    | Estimand.Mean -> time
    | Estimand.Survival at -> if Instant.before at time then 1.0 else 0.0

let formula (regime: Regime) : Formula =
    let toHorizon, spells = regime.ToHorizon, regime.ToHorizon.Spells
    let weight = Regime.completeWeights regime
    let layers = Array.init (regime.Data.Gates.Length + 1) (fun g -> layer regime weight (g - 1))
    let model = WorkingModel.linearWith RiskRegression.PerColumn

    Pointwise.formula Pointwise.Cheap regime (fun estimand ->
        let h = Regime.outcome estimand regime
        let censorings = toHorizon.FollowUp.Censorings.Times

        let overall =
            Spells.riskMeans spells (fun j -> weight[spells.Patient[j]]) (fun j -> h[spells.Patient[j]]) (fun k ->
                onDeath estimand censorings[k])

        let integrals = Array.zeroCreate<float> spells.Count

        for layer in layers do
            let m =
                RiskRegression.coefficients
                    spells
                    layer.Members
                    layer.Columns
                    (Vector.gather h layer.Patients)
                    layer.Weights
                    overall

            for column, integral in Array.zip layer.Columns (Array.map toHorizon.Integral m) do
                layer.Members |> Array.iteri (fun r j -> integrals[j] <- integrals[j] + column[r] * integral.Over j)

        let v =
            [ for layer in Array.tail layers ->
                  layer,
                  model.Predict(ModelData(estimand, layer.Predictors, Vector.gather h layer.Patients, layer.Weights)) ]

        let notes =
            layers[0].Notes
            @ List.collect (fun (_, p: Prediction) -> p.Notes) v
            @ StagePredictors.untimed regime

        let mean (pick: Prediction -> float[]) =
            let sum = Terms.start regime
            Terms.addComplete regime h sum
            Terms.addCensoring regime (fun j -> integrals[j]) sum

            for layer, prediction in v do
                let predicted = pick prediction
                Terms.addGates regime layer.Members (fun k -> predicted[k]) sum

            sum.Total() |> Regime.perPatient regime

        Overfitting.published (Array.last layers).Predictors (mean _.Fitted) (mean _.HeldOut)
        |> Estimate.withNotes notes)
