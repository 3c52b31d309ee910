/// one-step (van der Laan and Hubbard eq. 17): ipcw augmented by c_n times the sum of dMc(u) F(u) / K(u) until the
/// threshold is passed, where F(u) is a working model of P(M <= q) given the history at u.
module internal TwoStage.Engine.OneStep

/// The working model is refitted this many times, with about as many censorings between each fit and the next.
[<Literal>]
let private Refits = 10

/// A run of censoring times, the patients at risk at its start, and their predictions.
[<NoEquality; NoComparison>]
type private Block = { From: int; Until: int; Patients: int[]; Paths: int[]; Prediction: Prediction }

let private blocks
    (model: WorkingModel)
    (censoring: CensoringModel)
    (regime: Regime)
    (estimand: Estimand)
    (pending: FollowUp)
    (final: float[])
    (below: float[])
    =
    let history, arm = Course.historyOf regime.Data, regime.Arm
    let censorings = Vector.gather pending.Exit (Vector.where arm.Size (fun i -> not pending.Complete[i]))

    let starts =
        Curve.spread (Refits + 1) 0 censorings.Length
        |> Array.choose (fun k -> Array.tryItem k censorings)
        |> Array.distinct

    starts
    |> Array.mapi (fun k from ->
        let time = pending.Censorings.Times[from]

        let patients =
            Vector.where arm.Size (fun i ->
                pending.Exit[i] > from || (pending.Exit[i] = from && not pending.Complete[i]))

        let rows, paths = Vector.gather arm.Rows patients, patients |> Array.map (fun i -> Arm.pathAt arm i time)

        let predictors =
            [| yield! Course.predictors history (rows |> Array.map (fun row -> Course.intervalBefore history row time))
               { Name = "the amount so far"
                 Values = rows |> Array.map (fun row -> History.amountAt history row time)
                 Named = false }
               yield! Predictors.rows rows regime.Data.Covariates |]

        let weights =
            Array.map2
                (fun i path -> Vector.over final[i] (regime.Weights.ByPath[path] * censoring.Inverse(i, from)))
                patients
                paths

        { From = from
          Until = defaultArg (Array.tryItem (k + 1) starts) (Array.last censorings + 1)
          Patients = patients
          Paths = paths
          Prediction = model.Predict(ModelData(estimand, predictors, Vector.gather below patients, weights)) })

/// With F fixed over a block, the integral telescopes: 1 / K at its start, less 1 / K at its end if still uncensored.
let private martingale
    (censoring: CensoringModel)
    (regime: Regime)
    (pending: FollowUp)
    (centre: float)
    (blocks: Block[])
    (pick: Prediction -> float[])
    =
    let sum = WeightedSum(regime.Weights, censoring)

    for block in blocks do
        let predicted = pick block.Prediction

        block.Patients
        |> Array.iteri (fun k i ->
            sum.Add(i, block.Paths[k], block.From, predicted[k] - centre)

            if pending.Complete[i] || pending.Exit[i] >= block.Until then
                sum.Add(i, block.Paths[k], min block.Until pending.Exit[i], centre - predicted[k]))

    sum

/// Their section 4: the sum over the whole trial of (1 - I(in the arm) / propensity) F(q | covariates).
let private treatment
    (model: WorkingModel)
    (censoring: CensoringModel)
    (regime: Regime)
    (estimand: Estimand)
    (centre: float)
    (final: float[])
    (below: float[])
    =
    let trial, arm = regime.Trial, regime.Arm



    let entry = Vector.init arm.Size (fun i -> arm.Crossings.Path[arm.Crossings.First[i]])
    let weights = final |> Array.mapi (fun i weight -> weight / regime.Weights.ByPath[entry[i]])
    let everyone, widened = Regime.trialCovariates regime, Regime.overTrial regime

    let predicted =
        model.Predict(ModelData(estimand, everyone, widened below, widened weights)).Fitted
        |> Array.map (fun f -> f - centre)

    let sum = WeightedSum(regime.Weights, censoring)
    entry |> Array.iteri (fun i path -> sum.Add(i, path, 0, predicted[arm.Cohort.Start + i]))
    Estimate(Vector.sum predicted, trial.Everyone, predicted, []) - sum.Total()

let estimate (model: WorkingModel) (censoring: CensoringModel) (regime: Regime) (estimand: Estimand) : Estimate =
    let below, denominator = Amounts.atMost regime estimand, Amounts.denominator censoring regime
    let pending = (Course.untilPassing (Amounts.thresholdOf estimand) regime).FollowUp
    let plain = Amounts.total censoring regime below
    let start = plain.Value / denominator.Value
    let centre = if Amounts.normalizes regime then start else 0.0
    let weight = Regime.completeWeightsUnder censoring regime
    let blocks = blocks model censoring regime estimand pending weight below
    let augmentation = martingale censoring regime pending centre blocks
    let fitted = augmentation _.Fitted

    // Their eq. 14: the slope of ipcw's terms on the augmentation's.
    let a = fitted.Entries

    let offset = (start - centre) * denominator.Value / float regime.Size

    let c =
        Vector.over
            -(Vector.sumOf a.Length (fun i -> a[i] * (weight[i] * (below[i] - centre) - offset)))
            (Vector.dot a a)

    let confounding =
        if regime.Data.Confounded then
            treatment model censoring regime estimand centre weight below
        else
            Estimate.constant 0.0

    // Late risk sets are always small and often separated, so only what the first fit says is worth a warning.
    let notes = blocks |> Array.tryHead |> Option.fold (fun _ block -> block.Prediction.Notes) []

    let survival (sum: WeightedSum) =
        Amounts.complement (Estimate.linear [ 1.0, plain; c, sum.Total(); 1.0, confounding ] / denominator)

    Overfitting.heldOut [||] (survival fitted) (survival (augmentation _.HeldOut))
    |> Estimate.withNotes notes
