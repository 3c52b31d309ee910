/// Wahed and Tsiatis's estimators, which recover information from patients randomized to another treatment.
module internal TwoStage.Engine.Augmented

/// Values for the patients who were randomized again, with zeros for the rest of the arm.
let private spread (regime: Regime) (values: float[]) =
    let spells, all = regime.ToHorizon.Spells, Array.zeroCreate<float> regime.Size
    spells.Opened |> Array.iteri (fun k j -> all[spells.Patient[j]] <- values[k])
    all

/// imp (eq. 18): regress z(Qh) and z(Q) on the columns z((Q - 1) W), and divide the sums of the residuals.
/// With no predictors it is ldt.
let improved (predictorsOf: Regime -> Predictor[]) (regime: Regime) : Formula =
    let spells = regime.ToHorizon.Spells
    let complete = spells.Opened |> Array.map (fun j -> regime.ToHorizon.CensoringWeights[spells.Patient[j]])

    let followers =
        Vector.count complete.Length (fun k ->
            complete[k] > 0.0 && regime.Weights.ByPath[spells.Path[spells.Opened[k]]] > 0.0)

    let predictors, notes =
        match Predictors.usable complete (predictorsOf regime) with
        | kept, _ when followers < 2 * (kept.Length + 1) -> [||], WorkingModel.tooFew followers (predictorsOf regime)
        | usable -> usable

    let columns =
        Predictors.design complete.Length predictors
        |> Array.map (fun w -> (Regime.totalImbalance (spread regime w) regime).Derivatives)

    let basis = Basis(regime.Size, columns)
    let b = basis.Reduce (Regime.totalWeight regime).Derivatives
    // In a tiny group the columns can explain all the weight, and then there is no estimate.
    let total = if abs (Vector.sum b) > Tolerance.Negligible * float regime.Size then Vector.sum b else nan

    Pointwise.formula Pointwise.Cheap regime (fun estimand ->
        let a = basis.Reduce (Regime.total (Regime.outcome estimand regime) regime).Derivatives
        let estimate, scale = Vector.sum a / total, float regime.Size / total

        let influence = Vector.init a.Length (fun i -> scale * (a[i] - estimate * b[i]))
        let ofInfluence = Array.copy >> Estimate.ofPseudoValues regime.Arm.Cohort >> Estimate.withValue estimate

        Overfitting.published predictors (ofInfluence influence) (ofInfluence (basis.HoldOut(Array.copy influence)))
        |> Estimate.withNotes notes)

/// ls (eq. 13 and 20) and its kin: the mean of w (Qh - (Q - 1) g), with g a working model of h on W,
/// fitted with weights w to the complete patients who were randomized to the regime's treatment.
let modelled
    (fits: int)
    (choose: Predictor[] -> Estimate -> Estimate -> Estimate)
    (model: WorkingModel)
    (regime: Regime)
    : Formula =
    let spells, toHorizon = regime.ToHorizon.Spells, regime.ToHorizon
    let patients = Vector.gather spells.Patient spells.Opened

    let weights =
        patients
        |> Array.map (fun i ->
            if regime.Weights.ByPath[toHorizon.Path[i]] > 0.0 then toHorizon.CensoringWeights[i] else 0.0)

    let predictors = StagePredictors.atSecondRandomization regime

    Pointwise.formula fits regime (fun estimand ->
        let h = Regime.outcome estimand regime
        let target = if Scope.isBinary regime.Data then Estimand.Survival 0.0 else estimand
        let prediction = model.Predict(ModelData(target, predictors, Vector.gather h patients, weights))

        let mean (predicted: float[]) =
            let g = spread regime predicted

            Regime.totalUnder toHorizon.Censoring regime (fun i -> h[i] - g[i]) (fun i -> g[i])
            |> Regime.perPatient regime

        choose predictors (mean prediction.Fitted) (mean prediction.HeldOut)
        |> Estimate.withNotes prediction.Notes)
