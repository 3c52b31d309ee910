namespace TwoStage.Engine

/// A sum over patients that keeps its own derivative. Each amount is entered with the path whose weight Q
/// and the censoring index whose 1 / K it contains, so the influence runs through the probabilities and the censoring curve.
[<Sealed>]
type internal WeightedSum(weights: RegimeWeights, censoring: CensoringModel) =
    let influence = Array.zeroCreate<float> weights.Arm.Size
    let byPath = Array.zeroCreate<float> weights.ByPath.Length
    let mutable account = None
    let mutable gross = 0.0

    /// Enters an amount in which the censoring curve, if any, is held fixed.
    member _.AddFixed(patient: int, path: int, amount: float) : unit =
        influence[patient] <- influence[patient] + amount
        byPath[path] <- byPath[path] + amount
        gross <- gross + amount * amount

    /// Enters Q(path) y / K(censoring index-).
    member sum.Add(patient: int, path: int, censoringIndex: int, y: float) : unit =
        let amount = weights.ByPath[path] * y

        if amount <> 0.0 then
            let weighted = amount * censoring.Inverse(patient, censoringIndex)
            sum.AddFixed(patient, path, weighted)

            if account.IsNone then
                account <- Some(censoring.StartDerivative())

            account.Value.Add(patient, censoringIndex, weighted)

    /// What has been entered for each patient so far.
    member _.Entries: float[] = Array.copy influence

    /// Closes the sum. The terms of the total are the pseudo-values of the mean.
    member _.Total() : Estimate =
        let value = Vector.sum influence
        account |> Option.iter (fun account -> account.AddTo influence)
        let total = RegimeWeights.estimate weights value influence byPath

        // Entries can cancel exactly, as when an estimated share balances them. What is left is rounding, not variance.
        if total.StandardError < Tolerance.Negligible * sqrt gross then
            Estimate(0.0, total.Cohort, Array.zeroCreate total.Cohort.Size, [])
        else
            total
