namespace TwoStage.Engine


/// A patient's influence on a process at death index s that comes from that instant alone:
/// x Q(s) (OnDeath[s] dN(s) + OnRisk[s] Y(s)), where x is the patient's factor, or 1.
[<NoEquality; NoComparison>]
type internal Instantaneous = { Factor: float[] option; OnDeath: float[]; OnRisk: float[] }

/// Influence that has built up by death index s: Scale[s] times x times the sum over u <= s of
/// Q(u) (Integrand[u] dN(u) - Y(u) dA(u)), where A is the compensator.
[<NoEquality; NoComparison>]
type internal Accumulated = { Factor: float[] option; Scale: float[]; Integrand: float[]; Compensator: float[] }

/// The influence of a process at every death time. Nothing in it has the size of patients by times,
/// and sums, smooth maps and integrals all keep its form.
[<NoEquality; NoComparison>]
type internal ProcessInfluence = { Instantaneous: Instantaneous list; Accumulated: Accumulated list }

module internal ProcessInfluence =
    let none: ProcessInfluence = { Instantaneous = []; Accumulated = [] }

    let ofInstant (factor: float[] option) (onDeath: float[]) (onRisk: float[]) : ProcessInfluence =
        { none with Instantaneous = [ { Factor = factor; OnDeath = onDeath; OnRisk = onRisk } ] }

    let inline increment (sums: float[]) (s: int) =
        if s = 0 then sums[0] else sums[s] - sums[s - 1]

    let inline running (length: int) ([<InlineIfLambda>] item: int -> float) =
        let sums = Vector.blank<float> length
        let mutable total = 0.0

        for s in 0 .. length - 1 do
            total <- total + item s
            sums[s] <- total

        sums

    /// The chain rule, given the slope at each death index.
    let scale (slope: float[]) (influence: ProcessInfluence) : ProcessInfluence =
        { Instantaneous =
            [ for part in influence.Instantaneous ->
                  { part with
                      OnDeath = Vector.multiply slope part.OnDeath
                      OnRisk = Vector.multiply slope part.OnRisk } ]
          Accumulated = [ for part in influence.Accumulated -> { part with Scale = Vector.multiply slope part.Scale } ] }

    /// Parts with a common origin are merged, so that their number stays small.
    let add (a: ProcessInfluence) (b: ProcessInfluence) : ProcessInfluence =
        let same (x: float[]) (y: float[]) = obj.ReferenceEquals(x, y)

        let merge (alike: 'Part -> 'Part -> bool) (join: 'Part -> 'Part -> 'Part) (parts: 'Part list) (part: 'Part) =
            match List.tryFindIndex (alike part) parts with
            | Some k -> List.updateAt k (join parts[k] part) parts
            | None -> parts @ [ part ]

        let instantaneous =
            merge (fun (x: Instantaneous) y -> same (Option.toObj x.Factor) (Option.toObj y.Factor)) (fun x y ->
                { x with OnDeath = Vector.add x.OnDeath y.OnDeath; OnRisk = Vector.add x.OnRisk y.OnRisk })

        let accumulated =
            merge (fun (x: Accumulated) y -> same x.Integrand y.Integrand) (fun x y ->
                { x with Scale = Vector.add x.Scale y.Scale })

        { Instantaneous = List.fold instantaneous a.Instantaneous b.Instantaneous
          Accumulated = List.fold accumulated a.Accumulated b.Accumulated }

    /// The influence of outer[s] times the sum over death times u <= s of inner(u) X(u), given that of X. What has already built
    /// up is summed by parts: the sum of c(u) I(u) is C(s) I(s) less the sum of C(u-) dI(u).
    let inline accumulate
        (outer: float[])
        ([<InlineIfLambda>] inner: int -> float)
        (influence: ProcessInfluence)
        : ProcessInfluence =
        let length = outer.Length

        let ofInstant (part: Instantaneous) =
            let onDeath, onRisk = part.OnDeath, part.OnRisk
            let integrand, compensator = Vector.blank<float> length, Vector.blank<float> length
            let mutable total = 0.0
            integrand[0] <- 0.0
            compensator[0] <- 0.0

            for s in 1 .. length - 1 do
                let slope = inner s
                total <- total - slope * onRisk[s]
                integrand[s] <- slope * onDeath[s]
                compensator[s] <- total

            { Factor = part.Factor; Scale = outer; Integrand = integrand; Compensator = compensator }

        let byParts (part: Accumulated) =
            let sums = Vector.cumulative length (fun s -> if s = 0 then 0.0 else inner s * part.Scale[s])

            [ { part with Scale = Vector.init length (fun s -> outer[s] * sums[s + 1]) }
              { part with
                  Scale = outer
                  Integrand = Vector.init length (fun s -> -sums[s] * part.Integrand[s])
                  Compensator = running length (fun s -> -sums[s] * increment part.Compensator s) } ]

        { none with
            Accumulated = List.map ofInstant influence.Instantaneous @ List.collect byParts influence.Accumulated }

    /// The influence one death time earlier: what has built up, less its last increment.
    let lagged (parts: Accumulated list) : ProcessInfluence =
        let lag (part: Accumulated) =
            let scale = Vector.init part.Scale.Length (fun s -> part.Scale[max 0 (s - 1)])

            let last (change: int -> float) =
                Vector.init scale.Length (fun s -> if s = 0 then 0.0 else scale[s] * change s)

            { ofInstant part.Factor (last (fun s -> -part.Integrand[s])) (last (increment part.Compensator)) with
                Accumulated = [ { part with Scale = scale } ] }

        parts |> List.map lag |> List.fold add none

    let private estimateOf (weights: RegimeWeights) (value: float) (sums: Martingale list) =
        let influence, byPath = Array.zeroCreate<float> weights.Arm.Size, Array.zeroCreate<float> weights.ByPath.Length

        for sum in sums do
            Martingale.addTerms weights weights.Arm.Indices sum (influence, 0) byPath

        RegimeWeights.estimate weights value influence byPath

    /// The sum over the first death indices of share(u) Q(u) (g(u) dN(u) - Y(u) change(u)).
    let inline private shared factor (share: float[]) (g: float[]) ([<InlineIfLambda>] change: int -> float) =
        { Factor = factor
          Scale = 1.0
          Integrand = Vector.init share.Length (fun s -> share[s] * g[s])
          Compensator = running share.Length (fun s -> share[s] * change s)
          Last = share.Length - 1 }

    /// The estimate at one death index.
    let at (weights: RegimeWeights) (last: int) (value: float) (influence: ProcessInfluence) : Estimate =
        let only (height: float) =
            Vector.init (last + 1) (fun s -> if s = last then height else 0.0)

        [ for part in influence.Instantaneous do
              { Factor = part.Factor
                Scale = 1.0
                Integrand = only part.OnDeath[last]
                Compensator = only -part.OnRisk[last]
                Last = last }
          for part in influence.Accumulated do
              { Factor = part.Factor
                Scale = part.Scale[last]
                Integrand = part.Integrand
                Compensator = part.Compensator
                Last = last } ]
        |> estimateOf weights value

    /// The estimate of a sum of the process over its first death indices, each with a coefficient.
    /// What happens at u counts in proportion to the part of that sum which lies at or past u.
    let ofSum (weights: RegimeWeights) (coefficients: float[]) (value: float) (influence: ProcessInfluence) : Estimate =
        let ofInstant (part: Instantaneous) =
            shared part.Factor coefficients part.OnDeath (fun s -> -part.OnRisk[s])

        let ofAccumulated (part: Accumulated) =
            let rest = Vector.init coefficients.Length (fun s -> coefficients[s] * part.Scale[s])
            Vector.accumulateBackward rest
            shared part.Factor rest part.Integrand (fun s -> increment part.Compensator s)

        List.map ofInstant influence.Instantaneous @ List.map ofAccumulated influence.Accumulated
        |> estimateOf weights value

    /// The standard error at every death index, where one sweep can give it: for a smooth function of one integral.
    let errors (weights: RegimeWeights) (influence: ProcessInfluence) : Lazy<float[]> option =
        match influence with
        | { Instantaneous = []; Accumulated = [ { Factor = None } as part ] } when
            Variance.isSumOverPatients weights.Arm.Cohort.Roster.Unit
            ->
            let sweep () =
                let errors = Variances.ofMartingale weights part.Integrand part.Compensator

                for s in 0 .. errors.Length - 1 do
                    errors[s] <- if errors[s] > 0.0 then abs part.Scale[s] * sqrt errors[s] else 0.0

                errors

            Some(lazy (sweep ()))
        | _ -> None
