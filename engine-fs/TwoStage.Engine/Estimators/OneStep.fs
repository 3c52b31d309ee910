/// one-step (van der Laan and Hubbard eq. 17): ipcw augmented by c_n times the sum of dMc(u) F(u) / K(u) until the
/// threshold is passed, where F(u) is a working model of P(M <= q) given the history at u.
module internal TwoStage.Engine.OneStep

/// The working model is refitted this many times.
[<Literal>]
let private Refits = 10

/// The state, the amount so far and the covariates at the start of a block.
let private knownAt (regime: Regime) (block: Block) =
    let history, rows = regime.Data.History, Vector.gather regime.Arm.Rows block.Patients

    [| yield! History.predictors history (rows |> Array.map (fun row -> History.intervalBefore history row block.Time))
       { Name = "the amount so far"
         Values = rows |> Array.map (fun row -> History.amountAt history row block.Time)
         Named = false }
       yield! Predictors.rows rows regime.Data.Covariates |]

let formula (model: WorkingModel) (regime: Regime) (estimand: Estimand) : Estimate =
    let below, weights = Amounts.atMost regime estimand, Regime.completeWeights regime
    let ipcw, denominator = Regime.total below regime, Amounts.denominator regime
    let start = ipcw.Value / denominator.Value
    let centre = if Amounts.normalizes regime then start else 0.0
    let pending = (Accrued.untilPassing (Amounts.thresholdOf estimand) regime).ToHorizon.FollowUp

    let fits =
        [| for block in Stepwise.blocks Refits regime.Arm pending ->
               block,
               Prediction.fit
                   model
                   estimand
                   regime
                   (Regime.rowsOf block.Patients regime)
                   (knownAt regime block)
                   (Vector.gather below block.Patients)
                   (Stepwise.onwardWeights regime weights block) |]

    let augmentation (pick: FittedValues -> float[]) =
        Stepwise.overCensoring regime pending centre [| for block, fit in fits -> block, pick fit |]

    let (fitted, parts), (heldOut, _) = augmentation _.Fitted, augmentation _.HeldOut

    // Van der Laan and Hubbard's eq. 14: the slope of ipcw's terms on the augmentation's.
    let c =
        let offset = (start - centre) * denominator.Value / float regime.Size
        let product = Vector.sumOf parts.Length (fun i -> parts[i] * (weights[i] * (below[i] - centre) - offset))
        // If the model predicts one value for everyone, the augmentation is only rounding error, so use a slope of zero.
        if sqrt (Vector.dot parts parts) > Tolerance.Negligible then
            -product / Vector.dot parts parts
        else
            0.0

    // The same paper's section 4, with F given the entry covariates alone.
    let confounding =
        if regime.Data.Confounded then
            let unconfounded =
                Array.map2 (fun weight path -> weight / regime.Weights.ByPath[path]) weights (Regime.entryPaths regime)

            let atEntry =
                Prediction.fit
                    model
                    estimand
                    regime
                    (Regime.trialRows regime)
                    (Regime.trialPredictors regime)
                    (Regime.overTrial below regime)
                    (Regime.overTrial unconfounded regime)

            Regime.propensityImbalance (atEntry.Fitted |> Array.map (fun f -> centre - f)) regime
        else
            Estimate.constant 0.0

    let survival (augmentation: Estimate) =
        Amounts.complement (Estimate.linear [ 1.0, ipcw; c, augmentation; 1.0, confounding ] / denominator)

    // Late risk sets are always small and often separated, so only what the first fit says is worth a warning.
    Overfitting.heldOut [||] (survival fitted) (survival heldOut)
    |> Estimate.withNotes (fits |> Array.tryHead |> Option.fold (fun _ (_, fit) -> fit.Notes) [])
