namespace TwoStage.Engine

open MathNet.Numerics.Distributions

/// The choice among the regimes at one willingness to pay.
[<NoEquality; NoComparison>]
type internal Decision =
    {
        Willingness: float
        NetBenefits: float[]
        /// For each regime, the chance that its net benefit is the highest.
        ChancesOfBest: float[]
        /// For one patient: what the best choice under certainty gains, on average, over the best choice now.
        ValueOfInformation: float
    }

module internal Decision =
    /// Integrates the joint normal law of the net benefits over a fixed lattice and its mirror image.
    /// Regimes that tie at a point share it.
    let ofNetBenefits (willingness: float) (benefits: Joint) : Decision =
        let values, root = benefits.Values, Spectrum.root benefits.Spread.Total

        let noise =
            root
            |> Array.map (Vector.combine Streams.NormalPoints (Array.init root[0].Length Streams.normalCoordinate))

        let chosen, points = System.Array.IndexOf(values, Array.max values), float (2 * Streams.NormalPoints)
        let slack = Tolerance.ModerateFit * (root |> Array.map (fun row -> sqrt (Vector.dot row row)) |> Array.max)
        let wins, drawn, regret = Array.zeroCreate<float> values.Length, Array.copy values, ref 0.0

        for side in [| 1.0; -1.0 |] do
            for point in 0 .. Streams.NormalPoints - 1 do
                for r in 0 .. values.Length - 1 do
                    drawn[r] <- values[r] + side * noise[r].[point]

                let highest = Array.max drawn
                let share = 1.0 / float (Vector.count values.Length (fun r -> drawn[r] >= highest - slack))
                regret.Value <- regret.Value + highest - drawn[chosen]

                for r in 0 .. values.Length - 1 do
                    wins[r] <- wins[r] + (if drawn[r] >= highest - slack then share else 0.0)

        { Willingness = willingness
          NetBenefits = values
          ChancesOfBest = wins |> Array.map (fun count -> count / points)
          ValueOfInformation = regret.Value / points }

    /// The chance that a net benefit is positive: one minus its one-sided p-value. None where there is no test.
    let acceptability (netBenefit: ContrastRow) : float option =
        netBenefit.Departure |> Option.map (fun pivot -> Normal.CDF(0.0, 1.0, Pivot.deviate 0.0 pivot))
