namespace TwoStage.Engine


/// What the working model of `efficient` expects for one estimand, as a chance of outliving its time. For a restricted
/// mean, each chance is averaged over eight midpoints of the time that is left.
[<NoEquality; NoComparison>]
type internal Outlook =
    {
        /// p at entry, for every patient of the trial.
        AtEntry: float[]
        /// p from the start of the patient's spell.
        InSpell: Integrand
        /// At a gate, p less the regime's own chance S(t) / S(G).
        GainAtGate: Integrand
    }

module internal Outlook =
    [<Literal>]
    let private Midpoints = 8

    /// exp(-risk times the baseline hazard from each row's start to some points), averaged over the points.
    let inline private outlive
        (cumulative: float[])
        (risk: float[])
        (points: int)
        ([<InlineIfLambda>] from: int -> int)
        ([<InlineIfLambda>] until: int -> int -> int)
        =
        let total = Vector.blank<float> risk.Length
        let later = if points > 1 then Vector.blank<float> risk.Length else total

        for point in 0 .. points - 1 do
            let chance = if point = 0 then total else later

            for j in 0 .. risk.Length - 1 do
                chance[j] <- risk[j] * (cumulative[from j] - cumulative[max (from j) (until point j)])

            Vector.expInPlace chance

            if point > 0 then
                Vector.addScaled total 1.0 chance

        Vector.scale total (1.0 / float points)
        total

    /// The chance of dying of one cause between two death indices, were the two causes' baseline hazards proportional there.
    let private ofCause
        (own: CoxWorkingModel, ownRisk: float[])
        (other: CoxWorkingModel, otherRisk: float[])
        (points: int)
        (from: int -> int)
        (until: int -> int -> int)
        =
        let chance (j: int) (point: int) =
            let start, stop = from j, max (from j) (until point j)
            let mine = ownRisk[j] * (own.Cumulative[stop] - own.Cumulative[start])
            let both = mine + otherRisk[j] * (other.Cumulative[stop] - other.Cumulative[start])
            Vector.over mine both * (1.0 - exp -both)

        Vector.init ownRisk.Length (fun j -> Vector.sumOf points (chance j) / float points)

    /// `competing` has the model of the other causes, and the incidence of the one in focus. Each chance is then that of
    /// dying of that cause by the time, and the regime's own is (F(t) - F(G)) / S(G).
    let create
        (model: CoxWorkingModel)
        (competing: (CoxWorkingModel * Process) option)
        (wkm: Process)
        : Estimand -> Outlook =
        let regime, survival = wkm.Regime, wkm.Values
        let spells, horizon, deaths = regime.ToHorizon.Spells, regime.Horizon, regime.Arm.Timeline.Deaths
        let risk, from, last = model.Risk regime.Weights.Choices, model.From, model.Cumulative.Length - 1
        let curve = competing |> Option.fold (fun _ (_, incidence) -> incidence.Values) survival

        // The midpoints only shape a column, so in a large trial they are rounded to a table that fits in the cache.
        let table =
            if last > 20_000 then
                Array.init 1025 (fun k -> deaths.Through(horizon * float k / 1024.0))
            else
                [||]

        let inline midpoint (start: float) (point: int) =
            let time = start + (float point + 0.5) / float Midpoints * (horizon - start)
            min last (if table.Length > 0 then table[int (1024.0 * time / horizon)] else deaths.Through time)

        fun estimand ->
            let fromEntry =
                match estimand with
                | Estimand.Survival time -> [| min last (deaths.Through time) |]
                | Estimand.Mean -> Array.init Midpoints (midpoint 0.0)

            let points, isMean = fromEntry.Length, estimand.IsMean

            let inline until point j =
                if isMean && spells.Path[j] > 0 then midpoint spells.Start[j] point else fromEntry[point]

            let entry, p =
                match competing with
                | None ->
                    outlive model.Cumulative model.EntryRisk points (fun _ -> 0) (fun point _ -> fromEntry[point]),
                    outlive model.Cumulative risk points (fun j -> from[j]) until
                | Some(other, _) ->
                    ofCause (model, model.EntryRisk) (other, other.EntryRisk) points (fun _ -> 0) (fun point _ ->
                        fromEntry[point]),
                    ofCause (model, risk) (other, other.Risk regime.Weights.Choices) points (Array.get from) until

            let gain (j: int) =
                let onward = Vector.sumOf points (fun point -> curve[max from[j] (until point j)]) / float points
                p[j] - Vector.over (onward - (if competing.IsSome then curve[from[j]] else 0.0)) survival[from[j]]

            { AtEntry = entry
              // Without gate times a spell would reveal the future, so only what is known at entry may count.
              InSpell =
                if regime.Data.GatesAreTimed then
                    Integrand.ofSpellValues regime (fun j -> p[j])
                else
                    Integrand.ofPatients (Array.sub entry regime.Arm.Cohort.Start regime.Size)
              GainAtGate = Integrand.ofSpellValues regime gain }
