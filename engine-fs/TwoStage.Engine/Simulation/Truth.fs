namespace TwoStage.Engine

/// The true distribution of a regime's outcome, from the scenario's own potential outcomes on a fine lattice.
[<Sealed>]
type internal Truth(kind: Kind, population: Population, arm: int, treatment: int, horizon: float) =
    let points = 1 <<< 19

    let sorted =
        Array.init points (fun point ->
            let uniform dimension =
                Streams.inside (Streams.lattice point dimension)

            let subject = population.Subject { Uniform = uniform; Arm = arm; Treatment = treatment; Forced = true }
            if kind.IsQuality then max 0.0 (min subject.Lifetime horizon - subject.Onset) else subject.Lifetime)
        |> Array.sort

    let grid = Grid sorted

    member _.Survival(at: float) : float =
        if at < 0.0 then 1.0 else 1.0 - float (grid.Through at) / float points

    member truth.Of(target: Target) : float =
        match target.Estimand, target.At with
        | "survival", Some at -> truth.Survival at
        | "quantile", Some p -> sorted[min (points - 1) (int (p * float points))]
        | _ -> sorted |> Array.averageBy (min horizon)

module internal Truth =
    /// The label and the truth of every regime that the scenario has.
    let ofRegimes (threads: int) (kind: Kind) (population: Population) (horizon: float) : (string * Truth)[] =
        let staged = kind.IsTwoStage || kind.IsWithConsent

        [| for arm, name in Array.indexed population.Arms do
               for treatment in (if staged then [ 0; 1 ] else [ 0 ]) ->
                   arm, treatment, (if staged then $"{name}/{Sampling.treatments[treatment]}" else name) |]
        |> Work.map threads (fun (arm, treatment, label) -> label, Truth(kind, population, arm, treatment, horizon))
