namespace TwoStage.Engine

/// A fitted hazard of censoring that differs between patients. Follow-up is cut into rows on the censoring times. In a row
/// the hazard is the row's relative risk times the baseline of its group, and K is the exponential of minus its sum.
[<NoEquality; NoComparison>]
type internal CensoringHazard =
    {
        Rows: StartStop
        Group: int[]
        Risk: float[]
        /// By group, the baseline summed over the first k censoring times.
        Cumulative: float[][]
        /// Adds to the patients' influence the derivative of some amounts through the fit. It is given, by group and
        /// censoring time, the sum of risk times the amounts whose 1 / K holds that step of the baseline; and, by row, the
        /// sum of those amounts times the row's part of their cumulative hazard.
        Differentiate: float[][] -> float[] -> float[] -> unit
    }

    /// A row's part of the cumulative hazard before a censoring index.
    member hazard.Within(row: int, censoringIndex: int) : float =
        let cumulative, from = hazard.Cumulative[hazard.Group[row]], hazard.Rows.From[row]

        hazard.Risk[row]
        * (cumulative[max from (min censoringIndex hazard.Rows.Until[row])] - cumulative[from])

    /// 1 / K just before a censoring index.
    member hazard.Inverse(patient: int, censoringIndex: int) : float =
        let mutable total = 0.0

        for row in hazard.Rows.First[patient] .. hazard.Rows.First[patient + 1] - 1 do
            total <- total + hazard.Within(row, censoringIndex)

        exp total

/// Collects amounts that were divided by such a K, in the two sums that its fit needs.
[<Sealed>]
type internal HazardDerivative(hazard: CensoringHazard) =
    inherit CensoringDerivative()
    let rows = hazard.Rows
    let changes = hazard.Cumulative |> Array.map (fun _ -> Array.zeroCreate<float>(rows.Times + 1))
    let byRow = Array.zeroCreate<float> rows.Count

    /// Enters an amount, already times its risk, at every censoring time of a group before an index.
    member _.AddBefore(group: int, censoringIndex: int, amount: float) : unit =
        changes[group].[censoringIndex] <- changes[group].[censoringIndex] + amount

    /// Enters an amount times its cumulative hazard in a row.
    member _.AddHazard(row: int, amount: float) : unit = byRow[row] <- byRow[row] + amount

    override sums.Add(patient, censoringIndex, amount) =
        for row in rows.First[patient] .. rows.First[patient + 1] - 1 do
            let from, until = rows.From[row], min censoringIndex rows.Until[row]

            if from < until then
                sums.AddBefore(hazard.Group[row], until, amount * hazard.Risk[row])
                sums.AddBefore(hazard.Group[row], from, -amount * hazard.Risk[row])
                sums.AddHazard(row, amount * hazard.Within(row, until))

    override _.AddTo influence =
        Array.iter Vector.accumulateBackward changes
        hazard.Differentiate (Array.map Array.tail changes) byRow influence

module internal CensoringHazard =
    let model (hazard: CensoringHazard) : CensoringModel =
        { new CensoringModel() with
            member _.Inverse(patient, censoringIndex) = hazard.Inverse(patient, censoringIndex)
            member _.StartDerivative() = HazardDerivative hazard }
