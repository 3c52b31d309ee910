namespace TwoStage.Engine

/// Every regime's mean cost and effect, with their joint law.
[<NoEquality; NoComparison>]
type internal Tradeoff =
    {
        Costs: Estimate[]
        Effects: Estimate[]
        OfCosts: Joint
        OfEffects: Joint
        /// The covariance of the regimes' costs with their effects, made symmetric.
        Between: Spread
        /// An amount of money that is as uncertain as one unit of effect.
        Exchange: float
        /// The fits of cost and of effect, each with what its estimates were divided by.
        Fits: (Fit * float)[]
    }

module internal Tradeoff =
    /// The matrices, each times its coefficient, added up.
    let private mix (coefficients: float[]) (matrices: float[][][]) =
        matrices[0]
        |> Array.mapi (fun j row ->
            Vector.combine row.Length (matrices |> Array.map (fun matrix -> matrix[j])) coefficients)

    /// The variance of a sum tells the covariance of its terms. So calibrating costs, effects and one sum of the two
    /// calibrates the net benefit at every willingness to pay.
    let private joined (fits: (Fit * float)[]) (rawCosts: Estimate[]) (rawEffects: Estimate[]) =
        let together (estimates: Estimate[]) =
            (fst fits[0]).Together([| 0 .. estimates.Length - 1 |], Estimand.Mean, estimates)

        let size (estimates: Estimate[]) =
            estimates |> Array.sumBy _.StandardError

        let exchange = if size rawCosts > 0.0 && size rawEffects > 0.0 then size rawCosts / size rawEffects else 1.0
        let (costs, ofCosts), (effects, ofEffects) = together rawCosts, together rawEffects

        let _, ofSums =
            together (
                Array.map2 (fun (cost: Estimate) (effect: Estimate) -> cost + exchange * effect) rawCosts rawEffects
            )

        { Costs = costs
          Effects = effects
          OfCosts = ofCosts
          OfEffects = ofEffects
          Between =
            Spread.combine
                (mix [| 0.5 / exchange; -0.5 / exchange; -0.5 * exchange |])
                [| ofSums.Spread; ofCosts.Spread; ofEffects.Spread |]
          Exchange = exchange
          Fits = fits }

    /// At visits, the cost is the sum of the means after the baseline, and the effect the area under the utility. Each visit is
    /// discounted from the baseline.
    let private overVisits (isEffect: bool) (fit: Fit) =
        match fit.Trial.Data.Endpoint.Visits with
        | None -> fit
        | Some visits ->
            let times = fit.AtVisits |> Array.map _.Horizon

            let weights =
                if isEffect && not visits.IsTotal then
                    Visits.trapezoid times
                else
                    times |> Array.mapi (fun k _ -> float (Vector.flag (k >= visits.FirstFollowUp)))

            [ for weight, own in Array.zip weights fit.AtVisits do
                  if weight > 0.0 then
                      weight * exp (-visits.Discount * (own.Horizon - times[0])), own ]
            |> VisitFits.sum (Quantity.Area fit.Horizon)

    /// One estimator's costs and effects up to a horizon; or the first regime that has none, and why.
    let estimate
        (control: Control)
        (strict: bool)
        (estimator: Estimator)
        (horizon: float)
        (trial: Trial)
        : Result<Tradeoff, string * Note> =
        let effect = trial.Data.Effect.Value

        let means (isEffect: bool) (own: Trial) =
            let fit = Fit.over control strict estimator (Regime.all horizon own) |> overVisits isEffect

            fit,
            Array.init fit.Members.Length (fun r ->
                control.Cancellation.ThrowIfCancellationRequested()
                fit.Raw(r, Estimand.Mean) |> Result.mapError (fun why -> fit.Regimes[r], why))

        let (ofCost, costs), (ofEffect, effects) = means false trial, means true (trial.WithEndpoint effect.Amount)
        let year = defaultArg effect.UnitsPerYear 1.0

        match Array.append costs effects |> Array.tryFind Result.isError with
        | Some(Error absent) -> Error absent
        | _ ->
            Array.choose Result.toOption effects
            |> Array.map (fun time -> time / year)
            |> joined [| ofCost, 1.0; ofEffect, year |] (Array.choose Result.toOption costs)
            |> Ok

    let private spreads (tradeoff: Tradeoff) =
        [| tradeoff.OfEffects.Spread; tradeoff.Between; tradeoff.OfCosts.Spread |]

    /// Each regime's effect, valued at a willingness to pay, less its cost.
    let netBenefits (willingness: float) (tradeoff: Tradeoff) : Joint =
        { tradeoff.OfCosts with
            Values =
                Array.map2
                    (fun effect cost -> willingness * effect - cost)
                    tradeoff.OfEffects.Values
                    tradeoff.OfCosts.Values
            Spread = Spread.combine (mix [| willingness * willingness; -2.0 * willingness; 1.0 |]) (spreads tradeoff) }

    /// One regime's effect and cost, in that order, less another's. A difference that is only rounding is zero.
    let increments (group: int, versus: int) (tradeoff: Tradeoff) : Joint =
        let gap (joint: Joint) =
            let difference = joint.Values[group] - joint.Values[versus]
            if abs difference > Tolerance.Negligible * abs joint.Values[group] then difference else 0.0

        let variance (matrix: float[][]) =
            matrix[group].[group] + matrix[versus].[versus] - 2.0 * matrix[group].[versus]

        let pair (matrices: float[][][]) =
            let parts = Array.map variance matrices
            [| parts[..1]; parts[1..] |]

        { Values = [| gap tradeoff.OfEffects; gap tradeoff.OfCosts |]
          Spread = Spread.combine pair (spreads tradeoff)
          Testable = Vector.gather tradeoff.OfCosts.Testable [| group; versus |]
          Bounded = [| None; None |] }
