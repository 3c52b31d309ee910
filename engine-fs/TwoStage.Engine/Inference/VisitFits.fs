/// Fits at visits. A change, an area and a total cost are sums of the visits' means, which are keyed by patient, so no working
/// correlation is needed.
module internal TwoStage.Engine.VisitFits

/// A formula for the mean alone, which is worked out once.
let private once (regime: Regime) (mean: unit -> Estimate) : Formula =
    let estimate = lazy (mean ())
    Formula.pointwise Formula.Cheap regime (fun _ -> estimate.Value)

/// One who stands in for others draws their path's mean towards their own value, so their residual is too small. Calibrated
/// intervals and tests divide each influence by one less that leverage, as far as it exceeds that of equal weights.
let private allowingForWeights (regime: Regime) (estimate: Estimate) : Estimate =
    let weights, path = regime.ToHorizon.CensoringWeights, regime.ToHorizon.Path

    if
        regime.Data.Endpoint.Visits.Value.IsComplete
        || not regime.Data.Calibrated
        || estimate.Cohort.Size = 0
    then
        estimate
    else
        let totals, sizes = Array.zeroCreate regime.Weights.ByPath.Length, Array.zeroCreate regime.Weights.ByPath.Length
        let stretched = Array.copy (defaultArg estimate.Calibration.HeldOut estimate.Derivatives)
        let first = regime.Arm.Cohort.Start - estimate.Cohort.Start

        for i in 0 .. regime.Size - 1 do
            totals[path[i]] <- totals[path[i]] + weights[i]
            sizes[path[i]] <- sizes[path[i]] + 1.0

        for i in Vector.where regime.Size (fun i -> weights[i] > 1.0) do
            let excess = weights[i] / totals[path[i]] - 1.0 / sizes[path[i]]
            stretched[first + i] <- stretched[first + i] / (1.0 - max 0.0 (min excess 0.5))

        estimate.With { estimate.Calibration with HeldOut = Some stretched }

/// The formulas at one visit, given the estimator's own. The mean at the baseline is that of everyone who has a value there.
let formulas (summary: VisitSummary) (regimes: Regime[]) (own: unit -> Formula[]) : Formula[] =
    if summary.IsShared then
        let everyone = regimes[0].Trial.Everyone
        let values = Vector.gather regimes[0].Data.Endpoint.Visits.Value.Values[0] everyone.Roster.Rows
        let deviations = Estimate.ofPseudoValues everyone (Array.copy (Visits.filled values))
        let seen = Vector.count values.Length (fun i -> Number.isUsable values[i])
        let mean = Estimate.Chain(deviations.Value, [| float values.Length / float seen |], [| deviations |])
        regimes |> Array.map (fun regime -> once regime (fun () -> mean))
    else
        Array.map2
            (fun regime formula ->
                once regime (fun () ->
                    formula.At Estimand.Mean
                    |> allowingForWeights regime
                    |> Estimate.withNotes (VisitSummary.notes regime)))
            regimes
            (own ())

/// The fit of a weighted sum of some visits' means, the last of which is the latest.
let sum (quantity: Quantity) (terms: (float * Fit) list) : Fit =
    let last = snd (List.last terms)
    let visits = last.Trial.Data.Endpoint.Visits.Value

    // A sum of chances is no chance.
    let trial =
        if visits.IsBinary then
            last.Trial.WithEndpoint(Endpoint.AtVisits { visits with IsBinary = false })
        else
            last.Trial

    let regimes =
        last.Members
        |> Array.map (fun own -> Regime(trial, own.Weights, own.FollowUpEnd, own.ToHorizon, false, own.Focus))

    let total (index: int) () =
        Estimate.linear
            [ for weight, fit in terms ->
                  weight, fit.Raw(index, Estimand.Mean) |> Result.defaultValue (Estimate.constant nan) ]

    last.Summing(
        regimes,
        regimes |> Array.mapi (fun index regime -> once regime (total index)),
        { last.Summary.Value with
            Quantity = quantity
            Terms = [ for weight, fit in terms -> weight, fit.Members ]
            Absence = fun index -> terms |> List.tryPick (fun (_, fit) -> fit.Summary.Value.Absence index)
            ComparedBy =
                if quantity.IsChange && (snd terms.Head).Summary.Value.IsShared then
                    Some(fun indices -> snd (last.Among(indices, Estimand.Mean)))
                else
                    None }
    )

let change (first: Fit) (later: Fit) : Fit =
    sum (Quantity.Change later.Horizon) [ -1.0, first; 1.0, later ]

/// The area under the straight lines that join the means, from the first visit to a fit's own.
let area (fit: Fit) : Fit =
    Seq.zip (Visits.trapezoid (fit.AtVisits |> Array.map _.Horizon)) fit.AtVisits
    |> List.ofSeq
    |> sum (Quantity.Area fit.Horizon)

/// The mean at each visit, each change, and the area.
let all (fit: Fit) : Fit[] =
    let means = fit.AtVisits

    [| yield! means
       yield! Array.tail means |> Array.map (change means[0])
       if means.Length > 1 then
           area fit |]
