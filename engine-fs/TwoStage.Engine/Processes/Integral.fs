namespace TwoStage.Engine

/// Integrals over deaths, time, gates and censoring. Each is an estimate with its whole influence.
[<RequireQualifiedAccess>]
module Integral =
    /// The sum of some increments over the death times at or before a time.
    let upTo (time: float) (increments: Process) : Estimate =
        ProcessReading.at time (Process.cumulative increments)

    /// The sum of some increments over all the death times, as in a log-rank score.
    let total (increments: Process) : Estimate = ProcessReading.total increments

    /// The area under a process from 0 to the regime's horizon. Under a survival curve, it is the restricted mean.
    let area (path: Process) : Estimate =
        ProcessReading.forUser Estimand.Mean path

    /// The mean over patients of the sum, over their gates up to the horizon, of Q(G-) (factor - 1) v(G) / K(G-).
    /// It estimates zero if v does not depend on the option taken.
    let atGates (v: Integrand) (regime: Regime) : Estimate =
        let given, spells, sum = v.For regime, regime.ToHorizon.Spells, regime.StartSum()
        let patient, path, from = spells.Patient, spells.Path, spells.Rows.From

        // A propensity's gate comes first, and is balanced by the other arms: see `Regime.armImbalance`.
        let opened =
            if regime.Data.Confounded then
                spells.Opened |> Array.filter (fun j -> path[j - 1] > 0)
            else
                spells.Opened

        use loan = new Scratch<float>(opened.Length)
        let values = loan.Zeroed()

        for term in given.Terms do
            for k in 0 .. opened.Length - 1 do
                let j = opened[k]

                let byTime =
                    match term.ByTime with
                    | OverTime.Constant -> 1.0
                    | OverTime.Function value -> value spells.Start[j]
                    | OverTime.AtCensorings _ ->
                        invalidArg
                            (nameof v)
                            "A mean or regression over risk sets exists only at censoring times. At gates, use Prediction.atGates."

                values[k] <- values[k] + term.Multiple * byTime * Term.inSpell term j

        for k in 0 .. opened.Length - 1 do
            let j = opened[k]
            sum.Add(patient[j], path[j - 1], from[j], -values[k])
            sum.Add(patient[j], path[j], from[j], values[k])

        sum.Total() |> Regime.perPatient regime |> Estimate.withNotes given.Notes

    /// Adds a term's integral over each spell. Where the patient is censored dMc(u) / K(u) is 1 / K(u-), even if
    /// K(u) is 0, and elsewhere it is 1 / K(u-) - 1 / K(u).
    let private addOverSpells (regime: Regime) (integrals: float[]) (term: Term) (m: float[]) =
        let rows, inverse = regime.ToHorizon.Spells.Rows, regime.KaplanMeier.Inverses
        let from, until, censored, multiple = rows.From, rows.Until, rows.Event, term.Multiple
        // Element 2k is the integral over the first k times, and element 2k - 1 that for a patient censored at the last.
        use loan = new Scratch<float>(2 * rows.Times + 1)
        let sums = loan.Items
        sums[0] <- 0.0

        for k in 0 .. rows.Times - 1 do
            sums[2 * k + 1] <- sums[2 * k] + m[k] * inverse[k]
            sums[2 * k + 2] <- sums[2 * k] - m[k] * (inverse[k + 1] - inverse[k])

        let inline add (j: int) =
            let integral = sums[2 * until[j] - Vector.flag censored[j]] - sums[2 * from[j]]
            integrals[j] <- integrals[j] + multiple * Term.inSpell term j * integral

        match term.Among with
        | Some spells ->
            for j in spells do
                add j
        | None ->
            for j in 0 .. from.Length - 1 do
                add j

    /// The same integral as a sum of multiples of 1 / K, which gives its derivative through the curve.
    let private addThroughCurve (regime: Regime) (sum: WeightedSum) (term: Term) (m: float[]) =
        let spells, inverse = regime.ToHorizon.Spells, regime.KaplanMeier.Inverses
        let rows = spells.Rows
        let censored, outlasting = Array.zeroCreate<float>(rows.Times + 1), Array.zeroCreate<float>(rows.Times + 1)

        for j in 0 .. rows.Count - 1 do
            let x = term.Multiple * regime.Weights.ByPath[spells.Path[j]] * Term.inSpell term j

            let outlasted = rows.Until[j] - Vector.flag rows.Event[j]
            censored[outlasted] <- censored[outlasted] + (if rows.Event[j] then x else 0.0)
            outlasting[outlasted] <- outlasting[outlasted] + x
            outlasting[rows.From[j]] <- outlasting[rows.From[j]] - x

        Vector.accumulateBackward outlasting

        // One curve serves the whole arm, so any patient will do.
        for k in 0 .. rows.Times - 1 do
            sum.AddThroughCensoring(0, k, m[k] * (censored[k] + outlasting[k + 1]) * inverse[k])
            sum.AddThroughCensoring(0, k + 1, -m[k] * outlasting[k + 1] * inverse[k + 1])

    /// Under a model of censoring, a function of time is held at its mean over each of at most this many runs of times.
    [<Literal>]
    let private Runs = 8

    /// Over a run the integral telescopes, whatever the model: 1 / K at its start, less 1 / K at its end if the patient is
    /// still uncensored.
    let private addByRuns (regime: Regime) (sum: WeightedSum) (terms: Term list) =
        let spells, byTime =
            regime.ToHorizon.Spells, [| for term in terms -> term, Term.atCensorings regime term.ByTime |]

        let rows = spells.Rows

        let last =
            byTime
            |> Array.fold (fun most (_, m) -> max most (defaultArg (Array.tryFindIndexBack ((<>) 0.0) m) -1)) -1

        for first, stop in Array.pairwise (Curve.spread (Runs + 1) 0 (last + 1)) do
            let means = byTime |> Array.map (fun (term, m) -> term, term.Multiple * Array.average m[first .. stop - 1])

            for j in Vector.where rows.Count (fun j -> max first rows.From[j] < min stop rows.Until[j]) do
                let value = means |> Array.sumBy (fun (term, mean) -> mean * Term.inSpell term j)
                sum.Add(spells.Patient[j], spells.Path[j], max first rows.From[j], value)

                if not (rows.Event[j] && rows.Until[j] <= stop) then
                    sum.Add(spells.Patient[j], spells.Path[j], min stop rows.Until[j], -value)

    let private addExactly (regime: Regime) (sum: WeightedSum) (terms: Term list) =
        let spells, weight = regime.ToHorizon.Spells, regime.Weights.ByPath
        let patient, path = spells.Patient, spells.Path
        use loan = new Scratch<float>(spells.Count)
        let integrals = loan.Zeroed()

        for term in terms do
            let byTime = Term.atCensorings regime term.ByTime
            addOverSpells regime integrals term byTime

            if not regime.CensoringIsKnown then
                addThroughCurve regime sum term byTime

        for j in 0 .. spells.Count - 1 do
            if weight[path[j]] > 0.0 then
                sum.AddWeighted(patient[j], path[j], weight[path[j]] * integrals[j])

    let private untimed =
        Note.create
            "no-gate-times"
            ("without the times of the later randomizations this estimator can be biased by censoring. "
             + "Give those times, or use wkm or efficient.")

    /// The mean over patients of the sum, over censoring times before the horizon, of dMc(u) Q(u) m(u) / K(u), where
    /// dMc is the patient's censoring martingale. It estimates zero. If m predicts the outcome, adding it to
    /// `Regime.mean` recovers information from the censored. Under a model of censoring, m's change over time is taken in
    /// eight steps.
    let overCensoring (m: Integrand) (regime: Regime) : Estimate =
        let given, spells, sum = m.For regime, regime.ToHorizon.Spells, regime.StartSum()
        (if regime.Data.ModelsCensoring then addByRuns else addExactly) regime sum given.Terms

        // A gate without times is placed at entry. An integrand that reads it then uses the future, and is biased.
        let foresees = given.ReadsGates && spells.Rows.Times > 0 && not regime.Data.GatesAreTimed

        sum.Total()
        |> Regime.perPatient regime
        |> Estimate.withNotes (if foresees then given.Notes @ [ untimed ] else given.Notes)
