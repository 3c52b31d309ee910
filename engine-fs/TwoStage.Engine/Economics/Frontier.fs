namespace TwoStage.Engine

/// Where a regime stands, by the estimates alone. Regimes are given by position.
[<RequireQualifiedAccess>]
type internal Rank =
    /// On the frontier, after a cheaper regime unless it is the cheapest.
    | Efficient of after: int option
    | Dominated of by: int
    /// A mixture of two regimes of the frontier gives as much for less.
    | ExtendedlyDominated of cheaper: int * dearer: int

module internal Frontier =
    let private below (a: float) (b: float) =
        b - a > Tolerance.Negligible * max (abs a) (abs b)

    /// Each regime with its rank, in order of cost.
    let ranks (costs: float[]) (effects: float[]) : (int * Rank)[] =
        let order = [| 0 .. costs.Length - 1 |] |> Array.sortBy (fun r -> costs[r], -effects[r], r)

        let dominates (r: int) (other: int) =
            not (below costs[r] costs[other] || below effects[other] effects[r])
            && (below costs[other] costs[r] || below effects[r] effects[other])

        let undominated = order |> Array.filter (fun r -> not (Array.exists (dominates r) order))

        let mixtureBeats (r: int) (cheaper: int, dearer: int) =
            below effects[cheaper] effects[r]
            && below effects[r] effects[dearer]
            && below
                (costs[cheaper]
                 + (costs[dearer] - costs[cheaper]) * (effects[r] - effects[cheaper])
                   / (effects[dearer] - effects[cheaper]))
                costs[r]

        let mixtures = Array.allPairs undominated undominated
        let frontier = undominated |> Array.filter (fun r -> not (Array.exists (mixtureBeats r) mixtures))

        let rank (r: int) =
            let cheaper = frontier |> Array.tryFindBack (fun other -> below effects[other] effects[r])

            if Array.contains r frontier then
                Rank.Efficient cheaper
            elif Array.contains r undominated then
                Rank.ExtendedlyDominated(
                    cheaper.Value,
                    frontier |> Array.find (fun other -> below effects[r] effects[other])
                )
            else
                Rank.Dominated(order |> Array.filter (dominates r) |> Array.maxBy (Array.get effects))

        order |> Array.map (fun r -> r, rank r)
