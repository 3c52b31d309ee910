namespace TwoStage.Engine

/// 1 / K during each spell, as a few multiples of curves that all spells share, so that sums over risk sets stay linear in
/// the patients. By path, a spell takes one multiple of its path's curve. Under a Cox model each curve is exp(r A(u)) for
/// one fixed risk score r, and a spell interpolates between the curves whose scores are nearest its own.
[<NoEquality; NoComparison>]
type internal SharedCurves =
    {
        /// Each curve's group and risk score.
        Curves: (int * float)[]
        /// The spells that draw on each curve, and their multiples of it.
        Spells: int[][]
        Multiples: float[][]
    }

module internal SharedCurves =
    /// Scores are evenly spaced in log(1 + r A), with A the whole baseline hazard. A polynomial through six of them is then
    /// within about 1e-6 of the weight of a patient whose cumulative hazard is 1, and 1e-3 of one whose hazard is 4.
    [<Literal>]
    let private Spacing = 0.15

    [<Literal>]
    let private Nearest = 6

    /// exp(r A), kept finite at times long after the last patient with so high a score.
    let height (score: float) (baseline: float) : float = exp (min 600.0 (score * baseline))

    let ofHazard (hazard: CensoringHazard) : SharedCurves =
        let rows, whole = hazard.Rows, Array.last hazard.Cumulative[0]
        let scored = whole > 0.0 && hazard.Risk |> Array.exists ((<>) 1.0)

        let first (risk: float) =
            max 0 (int (log (1.0 + risk * whole) / Spacing) + 1 - Nearest / 2)

        let curves =
            if scored then
                Array.init (first (Array.max hazard.Risk) + Nearest) (fun k ->
                    0, (exp (Spacing * float k) - 1.0) / whole)
            else
                Array.init hazard.Cumulative.Length (fun group -> group, 1.0)

        let spells, multiples =
            curves |> Array.map (fun _ -> ResizeArray<int>()), curves |> Array.map (fun _ -> ResizeArray<float>())

        for j in 0 .. rows.Count - 1 do
            let atStart, risk = hazard.Inverse(rows.Patient[j], rows.From[j]), hazard.Risk[j]
            let lowest, count = if scored then first risk, Nearest else hazard.Group[j], 1

            for curve in lowest .. lowest + count - 1 do
                let group, score = curves[curve]
                let mutable lagrange = 1.0

                for other in lowest .. lowest + count - 1 do
                    if other <> curve then
                        lagrange <- lagrange * (risk - snd curves[other]) / (score - snd curves[other])

                spells[curve].Add j
                multiples[curve].Add(atStart * lagrange / height score hazard.Cumulative[group].[rows.From[j]])

        { Curves = curves
          Spells = spells |> Array.map _.ToArray()
          Multiples = multiples |> Array.map _.ToArray() }
