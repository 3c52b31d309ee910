namespace TwoStage.Engine

/// A sum over patients that keeps its own derivative. Each amount is entered with the path whose weight Q
/// and the tick whose 1 / K it contains, so the influence runs through the probabilities and the censoring curve.
[<Sealed>]
type internal Ledger(policy: Policy, censoring: CensoringModel) =
    let terms = Array.zeroCreate<float> policy.Arm.Size
    let byPath = Array.zeroCreate<float> policy.Weight.Length
    let mutable account = None
    let mutable gross = 0.0

    /// Enters an amount in which the censoring curve, if any, is held fixed.
    member _.AddFixed(patient: int, path: int, amount: float) : unit =
        terms[patient] <- terms[patient] + amount
        byPath[path] <- byPath[path] + amount
        gross <- gross + amount * amount

    /// Enters Q(path) y / K(tick-).
    member ledger.Add(patient: int, path: int, tick: int, y: float) : unit =
        let amount = policy.Weight[path] * y

        if amount <> 0.0 then
            let weighted = amount * censoring.Inverse(patient, tick)
            ledger.AddFixed(patient, path, weighted)

            if account.IsNone then
                account <- Some(censoring.OpenAccount())

            account.Value.Charge(patient, tick, weighted)

    /// What has been entered for each patient so far.
    member _.Entries: float[] = Array.copy terms

    /// Closes the ledger. The terms of the total are the pseudo-values of the mean.
    member _.Total() : Estimate =
        let value = Vector.sum terms
        account |> Option.iter (fun account -> account.Settle terms)
        let total = Policy.estimate policy value terms byPath

        // Entries can cancel exactly, as when an estimated share balances them. What is left is rounding, not variance.
        if total.StandardError < 1e-10 * sqrt gross then
            Estimate(0.0, total.Cohort, Array.zeroCreate total.Cohort.Size, [])
        else
            total
