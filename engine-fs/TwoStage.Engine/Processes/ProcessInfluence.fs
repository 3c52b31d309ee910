namespace TwoStage.Engine

/// The patients whom a part of an influence is about: those of each regime's arm, with that regime's weight Q(u) and
/// with a factor x of their own, or 1. A patient in two of the regimes counts in both.
[<NoEquality; NoComparison>]
type internal Counted = { Regimes: RegimeWeights list; Factor: float[] option }

/// A patient's influence on a process at death index s that comes from that instant alone:
/// x Q(s) (OnDeath[s] dN(s) + OnRisk[s] Y(s)).
[<NoEquality; NoComparison>]
type internal Instantaneous = { Of: Counted; OnDeath: Coefficient; OnRisk: Coefficient }

/// Influence that has built up by death index s: Scale[s] times x times the sum over u <= s of
/// Q(u) (Integrand[u] dN(u) - Y(u) dA(u)), where A is the compensator.
[<NoEquality; NoComparison>]
type internal Accumulated = { Of: Counted; Scale: Coefficient; Integrand: float[]; Compensator: float[] }

/// The influence of a process at every death time. Nothing in it has the size of patients by times,
/// and sums, smooth maps and integrals all keep its form.
[<NoEquality; NoComparison>]
type internal ProcessInfluence = { Instantaneous: Instantaneous list; Accumulated: Accumulated list }

module internal ProcessInfluence =
    let none: ProcessInfluence = { Instantaneous = []; Accumulated = [] }

    let ofInstant (counted: Counted) (onDeath: Coefficient) (onRisk: Coefficient) : ProcessInfluence =
        { none with Instantaneous = [ { Of = counted; OnDeath = onDeath; OnRisk = onRisk } ] }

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
    let scale (slope: Coefficient) (influence: ProcessInfluence) : ProcessInfluence =
        let inline times (own: Coefficient) = Coefficient.multiply slope own

        match slope with
        | { Multiple = 1.0; Factors = [] } -> influence
        | _ ->
            { Instantaneous =
                influence.Instantaneous
                |> List.map (fun part -> { part with OnDeath = times part.OnDeath; OnRisk = times part.OnRisk })
              Accumulated = influence.Accumulated |> List.map (fun part -> { part with Scale = times part.Scale }) }

    /// Two instantaneous parts as one, if they are about the same patients or have the same coefficients. The second
    /// keeps a sum over many regimes to one part.
    let private joinInstants (a: Instantaneous) (b: Instantaneous) =
        if not (obj.ReferenceEquals(Option.toObj a.Of.Factor, Option.toObj b.Of.Factor)) then
            None
        elif
            a.Of.Regimes.Length = b.Of.Regimes.Length
            && List.forall2 LanguagePrimitives.PhysicalEquality a.Of.Regimes b.Of.Regimes
        then
            Some { a with OnDeath = Coefficient.add a.OnDeath b.OnDeath; OnRisk = Coefficient.add a.OnRisk b.OnRisk }
        elif Coefficient.isSame a.OnDeath b.OnDeath && Coefficient.isSame a.OnRisk b.OnRisk then
            Some { a with Of = { a.Of with Regimes = a.Of.Regimes @ b.Of.Regimes } }
        else
            None

    let private joinAccumulated (a: Accumulated) (b: Accumulated) =
        if obj.ReferenceEquals(a.Integrand, b.Integrand) then
            Some { a with Scale = Coefficient.add a.Scale b.Scale }
        else
            None

    let rec private merge (join: 'Part -> 'Part -> 'Part option) (parts: 'Part list) (part: 'Part) : 'Part list =
        match parts with
        | [] -> [ part ]
        | first :: rest ->
            match join first part with
            | Some both -> both :: rest
            | None -> first :: merge join rest part

    /// Parts with a common origin are merged, so that their number stays small.
    let add (a: ProcessInfluence) (b: ProcessInfluence) : ProcessInfluence =
        { Instantaneous = List.fold (merge joinInstants) a.Instantaneous b.Instantaneous
          Accumulated = List.fold (merge joinAccumulated) a.Accumulated b.Accumulated }

    /// The influence of outer[s] times the sum over death times u <= s of inner(u) X(u), given that of X. What has already built
    /// up is summed by parts: the sum of c(u) I(u) is C(s) I(s) less the sum of C(u-) dI(u).
    let inline accumulate
        (length: int)
        (outer: Coefficient)
        ([<InlineIfLambda>] inner: int -> float)
        (influence: ProcessInfluence)
        : ProcessInfluence =
        let ofInstant (part: Instantaneous) =
            let integrand, compensator = Vector.blank<float> length, Vector.blank<float> length
            Coefficient.writeTo integrand length part.OnDeath
            Coefficient.writeTo compensator length part.OnRisk
            let mutable total = 0.0
            integrand[0] <- 0.0
            compensator[0] <- 0.0

            for s in 1 .. length - 1 do
                let slope = inner s
                total <- total - slope * compensator[s]
                integrand[s] <- slope * integrand[s]
                compensator[s] <- total

            { Of = part.Of; Scale = outer; Integrand = integrand; Compensator = compensator }

        let byParts (part: Accumulated) =
            let scale = Coefficient.values length part.Scale
            let sums = Vector.cumulative length (fun s -> if s = 0 then 0.0 else inner s * scale[s])

            [ { part with Scale = Coefficient.multiply outer (Coefficient.varying (Array.tail sums)) }
              { part with
                  Scale = outer
                  Integrand = Vector.init length (fun s -> -sums[s] * part.Integrand[s])
                  Compensator = running length (fun s -> -sums[s] * increment part.Compensator s) } ]

        { none with
            Accumulated = List.map ofInstant influence.Instantaneous @ List.collect byParts influence.Accumulated }

    /// The influence one death time earlier: what has built up, less its last increment.
    let lagged (parts: Accumulated list) : ProcessInfluence =
        let lag (part: Accumulated) =
            let now = Coefficient.values part.Integrand.Length part.Scale
            let scale = Vector.init now.Length (fun s -> now[max 0 (s - 1)])

            let last (change: int -> float) =
                Coefficient.varying (Vector.init scale.Length (fun s -> if s = 0 then 0.0 else scale[s] * change s))

            { ofInstant part.Of (last (fun s -> -part.Integrand[s])) (last (increment part.Compensator)) with
                Accumulated = [ { part with Scale = Coefficient.varying scale } ] }

        parts |> List.map lag |> List.fold add none
