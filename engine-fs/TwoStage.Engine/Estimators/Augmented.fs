/// Wahed and Tsiatis's estimators, which recover information from patients randomized to another treatment.
module internal TwoStage.Engine.Augmented

/// The patients who were randomized again by the horizon.
let private randomized (regime: Regime) =
    Vector.gather regime.ToHorizon.Spells.Patient regime.ToHorizon.Spells.Opened

/// Their values, with zeros for the rest of the arm.
let private overArm (regime: Regime) (patients: int[]) (values: float[]) =
    let all = Array.zeroCreate<float> regime.Size
    patients |> Array.iteri (fun k i -> all[i] <- values[k])
    all

/// w for those of them who were given the regime's treatment, and 0 for the others.
let private followerWeights (regime: Regime) (patients: int[]) =
    let w, q = regime.ToHorizon.CensoringWeights, Regime.weights regime
    patients |> Array.map (fun i -> if q[i] > 0.0 then w[i] else 0.0)

/// imp (eq. 18): the sums of w Q h and of w Q, each less its projection on the sums of w (Q - 1) W, and then their
/// ratio. With no predictors it is ldt.
let improved (predictorsOf: Regime -> Predictor[]) (regime: Regime) : Estimand -> Estimate =
    let patients, offered = randomized regime, predictorsOf regime
    let followers = followerWeights regime patients |> Array.sumBy (fun w -> if w > 0.0 then 1 else 0)

    let predictors, notes =
        match Predictors.usable (Vector.gather regime.ToHorizon.CensoringWeights patients) offered with
        | kept, _ when followers < 2 * (kept.Length + 1) -> [||], WorkingModel.tooFew followers offered
        | usable -> usable

    let projection =
        Projection.onto
            [ for w in Predictors.design patients.Length predictors ->
                  Regime.totalImbalance (overArm regime patients w) regime ]

    // In a tiny group the columns can explain all the weight, and then there is no estimate.
    let weight =
        match projection.Remove(Regime.totalWeight regime) with
        | left when abs left.Value > Tolerance.Negligible * float regime.Size -> left
        | _ -> Estimate.constant nan

    fun estimand ->
        let ratio = projection.Remove(Regime.total (Regime.outcome estimand regime) regime) / weight
        Overfitting.published predictors ratio (projection.RemoveHeldOut ratio) |> Estimate.withNotes notes

/// ls (eq. 13 and 20) and its kin: the mean of w Q h less that of w (Q - 1) g, with g a working model of h on W,
/// fitted with weights w to the complete patients who were randomized to the regime's treatment.
let modelled
    (choose: Predictor[] -> Estimate -> Estimate -> Estimate)
    (model: WorkingModel)
    (regime: Regime)
    : Estimand -> Estimate =
    let patients, predictors = randomized regime, StagePredictors.atSecondRandomization regime
    let weights = followerWeights regime patients

    fun estimand ->
        let h = Regime.outcome estimand regime

        let g =
            Prediction.fit
                model
                estimand
                regime
                (Regime.rowsOf patients regime)
                predictors
                (Vector.gather h patients)
                weights

        let weighted = Regime.mean h regime

        let augmented (predicted: float[]) =
            weighted - Regime.imbalance (overArm regime patients predicted) regime

        choose predictors (augmented g.Fitted) (augmented g.HeldOut) |> Estimate.withNotes g.Notes
