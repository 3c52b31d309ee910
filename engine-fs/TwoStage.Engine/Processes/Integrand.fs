namespace TwoStage.Engine


/// How a term of an integrand changes with time.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal OverTime =
    | Constant
    | Function of (float -> float)
    /// A value for each censoring time.
    | AtCensorings of float[]

/// A value for each spell, or 1, times a function of time. An integrand is a sum of a few of these.
[<NoEquality; NoComparison>]
type internal Term =
    {
        Multiple: float
        BySpell: (int -> float) option
        ByTime: OverTime
        /// Spells outside which the term is known to be zero, so that a sweep can skip the rest.
        Among: int[] option
    }

/// An integrand as it stands for one regime.
[<NoEquality; NoComparison>]
type internal Terms =
    {
        Terms: Term list
        /// Whether it depends on which gates a patient has passed.
        ReadsGates: bool
        Notes: Note list
    }

module internal Term =
    let one: Term = { Multiple = 1.0; BySpell = None; ByTime = OverTime.Constant; Among = None }

    let inline inSpell (term: Term) (spell: int) : float =
        if term.BySpell.IsSome then term.BySpell.Value spell else 1.0

    let atCensorings (regime: Regime) (byTime: OverTime) : float[] =
        let times = regime.ToHorizon.FollowUp.Censorings.Times

        match byTime with
        | OverTime.Constant -> Array.create times.Length 1.0
        | OverTime.Function value -> Array.map value times
        | OverTime.AtCensorings values -> values

    let multiply (regime: Regime) (a: Term) (b: Term) : Term =
        { Multiple = a.Multiple * b.Multiple
          BySpell =
            Option.map2 (fun x y j -> x j * y j) a.BySpell b.BySpell
            |> Option.orElse a.BySpell
            |> Option.orElse b.BySpell
          Among = a.Among |> Option.orElse b.Among
          ByTime =
            match a.ByTime, b.ByTime with
            | OverTime.Constant, other
            | other, OverTime.Constant -> other
            | OverTime.Function f, OverTime.Function g -> OverTime.Function(fun time -> f time * g time)
            | x, y -> OverTime.AtCensorings(Vector.multiply (atCensorings regime x) (atCensorings regime y)) }

/// A value for each patient at each moment, to integrate over gates or over censoring. It may use only what is known
/// by that moment. It is held fixed in the influence, as a working model is. Integrands add, subtract and multiply.
[<Sealed>]
type Integrand internal (evaluate: Regime -> Terms) =
    member internal _.For(regime: Regime) : Terms = evaluate regime

    static member private Join
        (a: Integrand, b: Integrand, terms: Regime -> Term list -> Term list -> Term list)
        : Integrand =
        Integrand(fun regime ->
            let x, y = a.For regime, b.For regime

            { Terms = terms regime x.Terms y.Terms
              ReadsGates = x.ReadsGates || y.ReadsGates
              Notes = x.Notes @ y.Notes })

    /// The sum.
    static member (+)(a: Integrand, b: Integrand) : Integrand = Integrand.Join(a, b, fun _ -> (@))

    /// The product.
    static member (*)(a: Integrand, b: Integrand) : Integrand =
        Integrand.Join(
            a,
            b,
            fun regime xs ys -> List.allPairs xs ys |> List.map (fun (x, y) -> Term.multiply regime x y)
        )

    /// An integrand times a known number.
    static member (*)(factor: float, a: Integrand) : Integrand =
        Integrand(fun regime ->
            let x = a.For regime
            { x with Terms = [ for term in x.Terms -> { term with Multiple = factor * term.Multiple } ] })

    /// The difference.
    static member (-)(a: Integrand, b: Integrand) : Integrand = a + -1.0 * b

/// Makes integrands.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Integrand =
    let private single (readsGates: bool) (term: Regime -> Term) =
        Integrand(fun regime -> { Terms = [ term regime ]; ReadsGates = readsGates; Notes = [] })

    /// Terms that were worked out for one regime's spells, and so serve only those.
    let internal fittedTo (owner: Regime) (notes: Note list) (terms: Term list) : Integrand =
        Integrand(fun regime ->
            if not (obj.ReferenceEquals(owner.ToHorizon, regime.ToHorizon)) then
                invalidArg
                    (nameof regime)
                    $"The integrand was fitted to {owner.Label}, whose arm or follow-up differs."

            { Terms = terms; ReadsGates = true; Notes = notes })

    /// A value for each spell of the regime that it will be used with.
    let internal ofSpellValues (readsGates: bool) (values: float[]) : Integrand =
        single readsGates (fun _ -> { Term.one with BySpell = Some(fun j -> values[j]) })

    /// The same number for everyone at all times.
    let constant (value: float) : Integrand =
        single false (fun _ -> { Term.one with Multiple = value })

    /// A known function of time.
    let ofTime (value: float -> float) : Integrand =
        single false (fun _ -> { Term.one with ByTime = OverTime.Function value })

    /// A value for each patient of the arm, known at entry.
    let ofPatients (x: float[]) : Integrand =
        single false (fun regime ->
            let x, patient = Regime.fitting regime x, regime.ToHorizon.Spells.Patient
            { Term.one with BySpell = Some(fun j -> x[patient[j]]) })

    /// A value that changes at the gates. At a gate itself, the spell is the one that the gate opens.
    let ofSpells (value: Spell -> float) : Integrand =
        single true (fun regime ->
            let values = Array.map value (Spell.all regime)
            { Term.one with BySpell = Some(fun j -> values[j]) })

    /// The mean of an integrand over those at risk of censoring, with a weight for each spell; 0 where none has weight.
    let private weightedRiskSetMean (weights: Regime -> int -> float) (integrand: Integrand) : Integrand =
        Integrand(fun regime ->
            let given, spells, weight = integrand.For regime, regime.ToHorizon.Spells, weights regime

            let mean (term: Term) =
                let means = Spells.riskMeans spells weight (fun j -> Term.inSpell term j) (fun _ -> 0.0)

                Term.multiply
                    regime
                    { term with BySpell = None; Among = None }
                    { Term.one with ByTime = OverTime.AtCensorings means }

            { given with Terms = List.map mean given.Terms })

    /// The mean of an integrand over those at risk of censoring, weighted by Q(u); 0 where none has weight.
    let riskSetMean (integrand: Integrand) : Integrand =
        let weights (regime: Regime) =
            let q, path = regime.Weights.ByPath, regime.ToHorizon.Spells.Path
            fun j -> q[path[j]]

        weightedRiskSetMean weights integrand

    /// The mean of an outcome y over the complete patients who are still at risk, weighted by w Q: the simplest
    /// prediction for a censored patient. It is 0 where no such patient is left.
    let meanOfSurvivors (y: float[]) : Integrand =
        let weights (regime: Regime) =
            let complete, patient = Regime.completeWeights regime, regime.ToHorizon.Spells.Patient
            fun j -> complete[patient[j]]

        weightedRiskSetMean weights (ofPatients y)

    /// In some spells, the weighted mean of a patient's value y over those of them that are at risk; elsewhere 0.
    let internal meanAmong (members: int[]) (weights: float[]) (regime: Regime) : float[] -> Integrand =
        let spells = regime.ToHorizon.Spells
        let patient, belongs = spells.Patient, Array.zeroCreate<bool> spells.Count

        for j in members do
            belongs[j] <- true

        let indicator (j: int) = float (Vector.flag belongs[j])

        fun y ->
            let means =
                Spells.riskMeans spells (fun j -> indicator j * weights[patient[j]]) (fun j -> y[patient[j]]) (fun _ ->
                    0.0)

            fittedTo
                regime
                []
                [ { Multiple = 1.0
                    BySpell = Some indicator
                    ByTime = OverTime.AtCensorings means
                    Among = Some members } ]
