/// Turns a process into estimates: its value at a time, a sum over death times, or its whole curve.
module internal TwoStage.Engine.ProcessReading

open System.Collections.Generic

/// An estimate whose influence is a sum of martingales, each of which `parts` hands over with the regimes that it is for.
let private estimateOf (path: Process) (value: float) (parts: (Counted -> Martingale -> unit) -> unit) =
    let counted =
        List.map (fun (part: Instantaneous) -> part.Of) path.Influence.Instantaneous
        @ List.map _.Of path.Influence.Accumulated

    let cohort =
        counted
        |> List.collect _.Regimes
        |> List.fold (fun span weights -> Cohort.union span weights.Arm.Cohort) path.Regime.Arm.Cohort

    let influence, byPath =
        Array.zeroCreate<float> cohort.Size, Dictionary<RegimeWeights, float[]> HashIdentity.Reference

    let place (weights: RegimeWeights) =
        influence, weights.Arm.Cohort.Start - cohort.Start

    parts (fun own sum ->
        for weights in own.Regimes do
            byPath.TryAdd(weights, Array.zeroCreate weights.ByPath.Length) |> ignore
            Martingale.addTerms weights (path.Scale.IndicesOf weights.Arm) sum (place weights) byPath[weights])

    for KeyValue(weights, sums) in byPath do
        place weights ||> RegimeWeights.addNuisances weights sums

    match
        [ for KeyValue(weights, sums) in byPath do
              yield! RegimeWeights.otherArms weights sums ]
    with
    | [] -> Estimate(value, cohort, influence, [])
    | others -> Estimate.linear ((1.0, Estimate(value, cohort, influence, [])) :: others)

/// The sum over death indices up to the last of share(u) Q(u) (g(u) dN(u) - Y(u) change(u)).
let inline private addShared
    (add: Counted -> Martingale -> unit)
    (counted: Counted, last: int, share: float[])
    ([<InlineIfLambda>] g: int -> float)
    ([<InlineIfLambda>] change: int -> float)
    =
    use first = new Scratch<float>(last + 1)
    use second = new Scratch<float>(last + 1)
    let integrand, compensator = first.Items, second.Items
    let mutable total = 0.0

    for s in 0..last do
        total <- total + share[s] * change s
        integrand[s] <- share[s] * g s
        compensator[s] <- total

    add
        counted
        { Factor = counted.Factor
          Scale = 1.0
          Integrand = integrand
          Compensator = compensator
          Last = last }

let private addInstant (add: Counted -> Martingale -> unit) (last: int) (share: float[]) (part: Instantaneous) =
    let onDeath, onRisk = part.OnDeath, part.OnRisk
    addShared add (part.Of, last, share) (fun s -> onDeath.At s) (fun s -> -(onRisk.At s))

let private atIndex (last: int) (path: Process) =
    estimateOf path path.Values[last] (fun add ->
        for part in path.Influence.Instantaneous do
            let only (height: float) =
                Vector.init (last + 1) (fun s -> if s = last then height else 0.0)

            add
                part.Of
                { Factor = part.Of.Factor
                  Scale = 1.0
                  Integrand = only (part.OnDeath.At last)
                  Compensator = only -(part.OnRisk.At last)
                  Last = last }

        for part in path.Influence.Accumulated do
            add
                part.Of
                { Factor = part.Of.Factor
                  Scale = part.Scale.At last
                  Integrand = part.Integrand
                  Compensator = part.Compensator
                  Last = last })

/// The estimate at the last death time at or before a time, with a warning if that is past follow-up.
let at (time: float) (path: Process) : Estimate =
    let estimate, ending = atIndex (path.Scale.Deaths.Through(Regime.checkedTime time)) path, path.Regime.FollowUpEnd

    if Instant.before ending time then
        let message =
            $"time {Text.brief time} is past follow-up, so the value at {Text.exact ending} was carried forward."

        Estimate.withNotes [ Note.create "beyond-follow-up" message ] estimate
    else
        estimate

/// The sum of a process over the death indices up to the last, each with a coefficient. What has built up by index u
/// enters every term from u on, so it counts with the sum of those terms' coefficients.
let private sum (last: int) (coefficients: float[]) (path: Process) =
    estimateOf path (Vector.dotAt coefficients 0 path.Values 0 (last + 1)) (fun add ->
        List.iter (addInstant add last coefficients) path.Influence.Instantaneous

        for part in path.Influence.Accumulated do
            let rest = Vector.init (last + 1) (fun s -> coefficients[s] * part.Scale.At s)
            Vector.accumulateBackward rest

            addShared add (part.Of, last, rest) (fun s -> part.Integrand[s]) (fun s ->
                ProcessInfluence.increment part.Compensator s))

/// The sum over every death time.
let total (increments: Process) : Estimate =
    let last = increments.Scale.DeathCount
    use ones = new Scratch<float>(last + 1)
    System.Array.Fill(ones.Items, 1.0, 1, last)
    ones.Items[0] <- 0.0
    sum last ones.Items increments

/// The area under the steps of a process, from 0 to a time.
let areaTo (until: float) (path: Process) : Estimate =
    let times, last = path.Scale.Deaths.Times, path.Scale.Deaths.Before until

    let widths =
        Vector.init (last + 1) (fun s -> (if s = last then until else times[s]) - (if s = 0 then 0.0 else times[s - 1]))

    sum last widths path

/// The whole curve, where one sweep can give its errors: for a smooth function of one integral of one regime.
let curve (path: Process) : Lazy<Curve> option =
    match path.Influence with
    | { Instantaneous = []; Accumulated = [ { Of = { Regimes = [ weights ]; Factor = None } } as part ] } when
        not path.Scale.IsPooled && Variance.isSumOverPatients path.Regime.Data.Unit
        ->
        let sweep () =
            let errors = Variances.ofMartingale weights part.Integrand part.Compensator

            for s in 0 .. errors.Length - 1 do
                errors[s] <- if errors[s] > 0.0 then abs (part.Scale.At s) * sqrt errors[s] else 0.0

            { Jumps = path.Scale.Deaths.Times; Values = path.Values; Errors = errors; Knots = None }

        Some(lazy (sweep ()))
    | _ -> None

/// Whether a process is a survival curve: a running product, or the like, that falls from 1 and stays at or above 0.
let private isSurvival (path: Process) =
    let values = path.Values

    path.Influence.Instantaneous.IsEmpty
    && not path.Influence.Accumulated.IsEmpty
    && values[0] = 1.0
    && Array.last values >= 0.0
    && Vector.count (values.Length - 1) (fun s -> values[s + 1] > values[s]) = 0

/// Reads a process for a user. What is read from one regime's survival curve has the interval that a fit gives it.
let forUser (estimand: Estimand) (path: Process) : Estimate =
    let read =
        match estimand with
        | Estimand.Survival time -> at time
        | Estimand.Mean -> areaTo path.Regime.Horizon

    match path.Recipe with
    | _ when not (isSurvival path) -> read path
    | Some recipe when path.Regime.Data.Endpoint.IsTimeToEvent ->
        let ofOther (other: Regime) =
            if recipe.ServesAnyRegime then
                Some(read (ProcessRemake(other, TimeScale.ofArm other.Arm).Of recipe))
            else
                None

        Calibration.asInFit false estimand path.Regime ofOther (read path)
    | _ -> (read path).As(Calibration.natureOf path.Regime.Data estimand)
