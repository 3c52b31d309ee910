namespace TwoStage.Engine


/// A working model's predictions, as fitted and with each patient held out of the fit.
[<Sealed>]
type Prediction internal (fitted: Integrand, heldOut: Integrand, predictors: Predictor[]) =
    member internal _.Predictors: Predictor[] = predictors

    /// The predictions of the fit to all the patients.
    member _.Fitted: Integrand = fitted

    /// What each patient's prediction would have been without them.
    member _.HeldOut: Integrand = heldOut

/// Fits working models of the outcome h, and uses them. Work done before the estimand is given serves every estimand.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Prediction =
    /// The spells that one gate opens, or the first spells, with what is known in them and their weights w Q.
    [<NoEquality; NoComparison>]
    type private Layer = { Members: int[]; Patients: int[]; Weights: float[]; Predictors: Predictor[] }

    let private layer (regime: Regime) (weights: float[]) (gate: int) =
        let members = StagePredictors.spellsAfter regime gate
        let patients = Vector.gather regime.ToHorizon.Spells.Patient members

        { Members = members
          Patients = patients
          Weights = Vector.gather weights patients
          Predictors = StagePredictors.after regime gate members }

    /// Looks up the values of some spells, which are all first spells or all opened by gates. The rest have zero.
    let private lookUp (regime: Regime) (atEntry: bool) (parts: (int[] * float[]) list) : int -> float =
        let patient, crossing = regime.ToHorizon.Spells.Patient, regime.ToHorizon.Spells.Rows.Cut

        if atEntry then
            let values = snd parts.Head
            fun j -> if crossing[j] < 0 then values[patient[j]] else 0.0
        else
            let byCrossing = Array.zeroCreate<float> regime.Arm.Crossings.Path.Length

            for members, values in parts do
                for k in 0 .. members.Length - 1 do
                    byCrossing[crossing[members[k]]] <- values[k]

            fun j -> if crossing[j] < 0 then 0.0 else byCrossing[crossing[j]]

    /// Fits a model to the outcomes in some rows of the data. A binary outcome is put to the model as a probability.
    let internal fit
        (model: WorkingModel)
        (estimand: Estimand)
        (regime: Regime)
        (rows: int[])
        (predictors: Predictor[])
        (response: float[])
        (weights: float[])
        : FittedValues =
        ModelData((if regime.Data.IsBinary then Estimand.Survival 0.0 else estimand), predictors, response, weights)
        |> WorkingModel.predictByUnit model (IndependentUnit.among rows regime.Data.Unit)

    /// A prediction from fits to some sets of the spells that gates open.
    let internal ofFits (regime: Regime) (predictors: Predictor[]) (fits: (int[] * FittedValues) list) : Prediction =
        let integrand (pick: FittedValues -> float[]) =
            let values = lookUp regime false [ for members, fit in fits -> members, pick fit ]

            Integrand.fittedTo
                regime
                (fits |> List.collect (fun (_, fit) -> fit.Notes))
                [ { Term.one with BySpell = Some values } ]

        Prediction(integrand _.Fitted, integrand _.HeldOut, predictors)

    /// v(G): h as predicted at each gate from the covariates and gate times known by then. There is one fit for each
    /// gate, to those who reached it, with weights w Q.
    let atGates (model: WorkingModel) (regime: Regime) : Estimand -> Prediction =
        let layers =
            [ Vector.flag regime.Data.Confounded .. regime.Data.Gates.Length - 1 ]
            |> List.map (layer regime (Regime.completeWeights regime))

        let predictors = if layers.IsEmpty then regime.Data.Covariates else (List.last layers).Predictors

        fun estimand ->
            let h = Regime.outcome estimand regime

            [ for layer in layers ->
                  layer.Members,
                  fit
                      model
                      estimand
                      regime
                      (Regime.rowsOf layer.Patients regime)
                      layer.Predictors
                      (Vector.gather h layer.Patients)
                      layer.Weights ]
            |> ofFits regime predictors

    /// m(u): h as predicted at each censoring time, by least squares with weights w Q among those who have passed the
    /// same gates and outlast that time. With under five of them for each column it is their mean; with none, the
    /// mean over all who outlast it; and failing that, h for a death at that time.
    let atRisk (regime: Regime) : Estimand -> Integrand =
        let spells, weights = regime.ToHorizon.Spells, Regime.completeWeights regime
        let times = regime.ToHorizon.FollowUp.Censorings.Times

        let layers, notes =
            List.unzip
                [ for gate in -1 .. regime.Data.Gates.Length - 1 do
                      let layer = layer regime weights gate
                      let kept, notes = Predictors.usable layer.Weights layer.Predictors
                      let columns = Predictors.design layer.Members.Length kept

                      (layer,
                       columns,
                       columns |> Array.map (fun column -> lookUp regime (gate < 0) [ layer.Members, column ])),
                      notes ]

        fun estimand ->
            let h = Regime.outcome estimand regime

            let onDeath (k: int) =
                match estimand with
                | Estimand.Mean -> times[k]
                | Estimand.Survival at -> if Instant.before at times[k] then 1.0 else 0.0

            let overall =
                Spells.riskMeans spells (fun j -> weights[spells.Patient[j]]) (fun j -> h[spells.Patient[j]]) onDeath

            [ for layer, columns, bySpell in layers do
                  let coefficients =
                      RiskRegression.coefficients
                          spells.Rows
                          layer.Members
                          columns
                          (Vector.gather h layer.Patients)
                          layer.Weights
                          overall

                  for column, slopes in Array.zip bySpell coefficients ->
                      { Term.one with
                          BySpell = Some column
                          ByTime = OverTime.AtCensorings slopes
                          Among = Some layer.Members } ]
            |> Integrand.fittedTo regime (if times.Length > 0 then notes.Head else [])

    /// An estimate made with a prediction. A model flatters the patients that it was fitted to, so the formula is also
    /// run with each patient held out, and that standard error is used, with a warning, if it is much the larger.
    let apply (formula: Integrand -> Estimate) (prediction: Prediction) : Estimate =
        Overfitting.published prediction.Predictors (formula prediction.Fitted) (formula prediction.HeldOut)
