/// rale (Feng and Wahed eq. 8): sum term(h) / sum term(1), where
/// term(y) = w Q y - (Q - 1) gamma'W / K(G-) + sum over u of dMc(u) Q(u) m(u) / K(u).
module internal TwoStage.Engine.Rale

let formula (regime: Regime) : Formula =
    let toHorizon, spells = regime.ToHorizon, regime.ToHorizon.Spells
    let w, q = toHorizon.CensoringWeights, Regime.weights regime
    let patients = Vector.gather spells.Patient spells.Opened
    let predictors = StagePredictors.atSecondRandomization regime

    // gamma solves least squares with weights w (Q - 1)^2 / K(G-) and response Q y / (Q - 1).
    let weights =
        Array.map2
            (fun i j -> w[i] * pown (q[i] - 1.0) 2 * toHorizon.Censoring.Inverses[spells.From[j]])
            patients
            spells.Opened

    let total (estimand: Estimand) (y: float[]) =
        let response = patients |> Array.map (fun i -> if q[i] = 1.0 then 0.0 else q[i] * y[i] / (q[i] - 1.0))
        let gamma = WorkingModel.linear.Predict(ModelData(estimand, predictors, response, weights))
        let patient, path = spells.Patient, spells.Path

        let before =
            Spells.riskMeans
                spells
                (fun j -> if path[j] = 0 then w[patient[j]] else 0.0)
                (fun j -> q[patient[j]] * y[patient[j]])
                (fun _ -> 0.0)
            |> toHorizon.Integral

        let past =
            Spells.riskMeans
                spells
                (fun j -> if path[j] = 0 then 0.0 else w[patient[j]] * q[patient[j]])
                (fun j -> y[patient[j]])
                (fun _ -> 0.0)
            |> toHorizon.Integral

        let sum (fitted: float[]) =
            let sum = Terms.start regime
            Terms.addComplete regime y sum
            Terms.addGates regime spells.Opened (fun k -> fitted[k]) sum
            Terms.addCensoring regime (fun j -> (if path[j] = 0 then before else past).Over j) sum
            sum.Total()

        sum gamma.Fitted, sum gamma.HeldOut, gamma.Notes

    let b, heldOutB, _ = total Estimand.Mean (Array.create regime.Size 1.0)

    Pointwise.formula Pointwise.Cheap regime (fun estimand ->
        let a, heldOutA, notes = total estimand (Regime.outcome estimand regime)

        Overfitting.published predictors (a / b) (heldOutA / heldOutB)
        |> Estimate.withNotes (notes @ StagePredictors.untimed regime))
