/// rale (Feng and Wahed eq. 8): sum term(h) / sum term(1), where
/// term(y) = w Q y - (Q - 1) gamma'W / K(G-) + sum over u of dMc(u) Q(u) m(u) / K(u).
module internal TwoStage.Engine.Rale

let formula (regime: Regime) : Formula =
    let window, stages = regime.Window, regime.Window.Stages
    let w, q = window.Weights, Regime.weights regime
    let patients = Vector.gather stages.Patient stages.Opened
    let predictors = Knowledge.atSecondRandomization regime

    // gamma solves least squares with weights w (Q - 1)^2 / K(G-) and response Q y / (Q - 1).
    let weights =
        Array.map2
            (fun i j -> w[i] * pown (q[i] - 1.0) 2 * window.Censoring.Inverses[stages.From[j]])
            patients
            stages.Opened

    let total (estimand: Estimand) (y: float[]) =
        let response = patients |> Array.map (fun i -> if q[i] = 1.0 then 0.0 else q[i] * y[i] / (q[i] - 1.0))
        let gamma = WorkingModel.linear.Predict(ModelData(estimand, predictors, response, weights))
        let patient, path = stages.Patient, stages.Path

        let before =
            Stages.riskMeans
                stages
                (fun j -> if path[j] = 0 then w[patient[j]] else 0.0)
                (fun j -> q[patient[j]] * y[patient[j]])
                (fun _ -> 0.0)
            |> window.Integral

        let past =
            Stages.riskMeans
                stages
                (fun j -> if path[j] = 0 then 0.0 else w[patient[j]] * q[patient[j]])
                (fun j -> y[patient[j]])
                (fun _ -> 0.0)
            |> window.Integral

        let sum (fitted: float[]) =
            let ledger = Terms.start regime
            Terms.addComplete regime y ledger
            Terms.addGates regime stages.Opened (fun k -> fitted[k]) ledger
            Terms.addCensoring regime (fun j -> (if path[j] = 0 then before else past).Over j) ledger
            ledger.Total()

        sum gamma.Fitted, sum gamma.HeldOut, gamma.Notes

    let b, heldOutB, _ = total Estimand.Mean (Array.create regime.Size 1.0)

    Pointwise.formula Pointwise.Cheap regime (fun estimand ->
        let a, heldOutA, notes = total estimand (Regime.outcome estimand regime)

        Overfitting.published predictors (a / b) (heldOutA / heldOutB)
        |> Estimate.withNotes (notes @ Knowledge.untimed regime))
