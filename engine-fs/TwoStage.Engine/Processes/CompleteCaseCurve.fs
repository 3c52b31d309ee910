/// The whole curve of a weighted mean of the complete cases.
module internal TwoStage.Engine.CompleteCaseCurve

/// The curve sum w Q h(t) / denominator with its errors, in one sweep. The pseudo-value at t of a patient who has
/// left is H(t) B_i, with H(t) the sum; that of any other is their value at the start plus a shared C(t).
let create (regime: Regime) (denominator: Estimate) : Curve =
    let arm, toHorizon = regime.Arm, regime.ToHorizon
    let timeline, followUp, censoring = arm.Timeline, toHorizon.FollowUp, regime.KaplanMeier
    let last, censoringCount = timeline.Deaths.Through regime.Horizon, followUp.Censorings.Count
    let weight = Regime.completeWeights regime

    let inline byStep (value: int -> float) =
        let sums = Array.zeroCreate<float>(last + 1)

        for i in 0 .. arm.Size - 1 do
            let deathIndex = min last (timeline.Outlived i)
            sums[deathIndex] <- sums[deathIndex] + value i

        sums

    let inline staying (value: int -> float) =
        let sums = byStep value
        Vector.accumulateBackward sums
        sums

    let inline gone (value: int -> float) =
        let sums = byStep value
        Vector.cumulative last (fun s -> sums[s])

    let later = Array.zeroCreate<float>(censoringCount + 2)
    followUp.Exit |> Array.iteri (fun i exit -> later[exit] <- later[exit] + weight[i])
    Vector.accumulateBackward later
    let perHead = Vector.init censoringCount (fun k -> Vector.over 1.0 censoring.Beyond[k])
    let b, start = Array.zeroCreate<float> arm.Size, Array.copy weight
    censoring.AddIntegral(perHead, b)
    censoring.AddIntegral(Vector.init censoringCount (fun k -> later[k + 1] * perHead[k]), start)

    let h = staying (fun i -> weight[i])
    let exposure = Vector.cumulative censoringCount (fun k -> censoring.Hazard[k] * perHead[k])
    let charged = Vector.cumulative censoringCount (fun k -> censoring.Hazard[k] * perHead[k] * later[k + 1])

    let c =
        Vector.init (last + 1) (fun s ->
            let k = if s = 0 then 0 else followUp.Censorings.Before timeline.Deaths.Times[s - 1]
            charged[k] - h[s] * exposure[k])

    let cross (v: float[]) =
        let left, initial, plain =
            gone (fun i -> b[i] * v[i]), staying (fun i -> start[i] * v[i]), staying (fun i -> v[i])

        Vector.init (last + 1) (fun s -> h[s] * left[s] + initial[s] + c[s] * plain[s])

    let left, squares = gone (fun i -> b[i] * b[i]), staying (fun i -> start[i] * start[i])
    let initial, count = staying (fun i -> start[i]), staying (fun _ -> 1.0)

    let variance =
        Vector.init (last + 1) (fun s ->
            h[s] * h[s] * left[s] + squares[s] + c[s] * (2.0 * initial[s] + c[s] * count[s]))

    let values = h |> Array.map (fun sum -> Vector.over sum denominator.Value)

    let nuisances, below = Array.ofList regime.Weights.Nuisances, Estimate.influenceOver arm.Cohort denominator
    let score (nuisance: Nuisance) = Vector.gather nuisance.Score arm.Last

    // The denominator's influence enters the variance as an estimated parameter's does, so list it after them.
    let withDenominator =
        [| for nuisance in nuisances do
               Vector.dot below (score nuisance)
               + Option.fold (fun _ -> Estimate.covariance denominator) 0.0 nuisance.Others
           pown denominator.StandardError 2 |]

    Variances.addParts
        variance
        (Array.append (RegimeWeights.nuisanceCovariances regime.Weights) [| withDenominator |])
        (fun j ->
            if j = nuisances.Length then
                Array.map (~-) values, cross below
            else
                staying (fun i -> weight[i] * nuisances[j].Slope[toHorizon.Path[i]]), cross (score nuisances[j]))

    // The variance is a difference of large sums. Below their rounding error, report it as zero.
    let error s =
        if variance[s] > Tolerance.Rounding * squares[s] then
            Vector.over (sqrt variance[s]) denominator.Value
        else
            0.0

    { Jumps = timeline.Deaths.Times
      Values = values
      Errors = Vector.init (last + 1) error
      Knots = None }
