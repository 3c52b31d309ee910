namespace TwoStage.Engine

/// A regime as a rule for weighting one arm's patients. It does not depend on the horizon.
[<NoEquality; NoComparison>]
type internal RegimeWeights =
    {
        Label: string
        Arm: Arm
        /// The option to stay on at each gate; -1 at a gate that nobody in the arm reached.
        Choices: int[]
        /// Q for each path.
        ByPath: float[]
        Nuisances: Nuisance list
    }

module internal RegimeWeights =
    let create (data: Data) (arm: Arm) (probabilities: FittedProbabilities[]) (choices: int[]) : RegimeWeights =
        let treatments =
            [ for gate, choice in Array.zip data.Gates choices do
                  if choice >= 0 && not gate.Required then
                      gate.Options[choice] ]

        let weight before path =
            let gate = arm.Paths.Gate[path]
            if arm.Paths.Choice[path] = choices[gate] then before / probabilities[gate].OfPath path else 0.0

        { Label = String.concat "/" (data.Arms[arm.Index] :: treatments)
          Arm = arm
          Choices = choices
          ByPath = Arm.alongPaths arm 1.0 weight
          Nuisances =
            [ for gate, choice in Array.zip probabilities choices do
                  if choice >= 0 then
                      yield! gate.Nuisances choice ] }

    let optionAt (data: Data) (_: (string * string) list) (gate: string) (weights: RegimeWeights) : string option =
        Array.zip data.Gates weights.Choices
        |> Array.tryPick (fun (column, choice) ->
            if column.Name = gate && choice >= 0 then Some column.Options[choice] else None)

    /// The patients who never leave the regime, each with weight 1 from the start.
    let followersOnly (weights: RegimeWeights) : RegimeWeights =
        let arm, everyone = weights.Arm, [| 0 .. weights.Arm.Size - 1 |]

        // One crossing for everyone, before the first death, sets the weight for good.
        let atEntry =
            { arm with
                Crossings =
                    { First = [| 0 .. arm.Size |]
                      Patient = everyone
                      Time = Array.zeroCreate arm.Size
                      Path = arm.Last }
                Paths = { arm.Paths with Parent = Array.zeroCreate weights.ByPath.Length }
                Indices = { arm.Indices with Crossing = Array.zeroCreate arm.Size } }

        { weights with
            Arm = atEntry
            ByPath = weights.ByPath |> Array.map (fun q -> if q > 0.0 then 1.0 else 0.0)
            Nuisances = [] }

    /// Every way to pick one option at each gate.
    let choices (data: Data) (probabilities: FittedProbabilities[]) : int[] list =
        let options (gate: GateColumn) (probabilities: FittedProbabilities) =
            if probabilities.Taken.Length = 0 then [ -1 ]
            elif gate.Required then [ 0 ]
            else [ for option, _ in probabilities.Taken -> option ]

        let extend (partial: int[] list) (next: int list) =
            [ for picked in partial do
                  for option in next -> Array.append picked [| option |] ]

        Array.fold extend [ [||] ] (Array.map2 options data.Gates probabilities)

    /// The last time with a patient at risk who has positive weight; infinite if the curve reaches zero.
    let followUpEnd (weights: RegimeWeights) : float =
        let arm, weight = weights.Arm, weights.ByPath
        let timeline = arm.Timeline
        let mutable final = arm.Size - 1
        // Patients with less follow-up than the last who stays on the regime cannot set the limit.
        while final >= 0 && weight[arm.Last[final]] = 0.0 do
            final <- final - 1

        let ending = if final < 0 then -infinity else timeline.Time[final]
        let mutable leaving = -infinity

        for p in arm.Crossings.First[final + 1] .. arm.Crossings.First[arm.Size] - 1 do
            let path = arm.Crossings.Path[p]

            if weight[path] = 0.0 && weight[arm.Paths.Parent[path]] > 0.0 then
                leaving <- max leaving arm.Crossings.Time[p]

        let mutable survivor = Instant.before ending leaving || final < 0

        while final >= 0 && timeline.Time[final] = ending do
            survivor <- survivor || (weight[arm.Last[final]] > 0.0 && not (timeline.Died final))
            final <- final - 1

        if survivor then max 0.0 (max ending (Timeline.lastBefore timeline (max 0.0 leaving))) else infinity

    /// Adds the influence through the estimated probabilities to the arm's terms, which start at an offset,
    /// given the derivative with respect to the log of each path's weight.
    let addNuisances (weights: RegimeWeights) (byPath: float[]) (influence: float[]) (offset: int) : unit =
        for nuisance in weights.Nuisances do
            let slope, score, last = Vector.dot byPath nuisance.Slope, nuisance.Score, weights.Arm.Last

            for i in 0 .. last.Length - 1 do
                influence[offset + i] <- influence[offset + i] + slope * score[last[i]]

    /// An estimate from those two kinds of derivative, with the part of any other arm. Takes over the array of terms.
    let estimate (weights: RegimeWeights) (value: float) (influence: float[]) (byPath: float[]) : Estimate =
        addNuisances weights byPath influence 0
        let own = Estimate(value, weights.Arm.Cohort, influence, [])

        match
            weights.Nuisances
            |> List.choose (fun n -> n.Others |> Option.map (fun o -> Vector.dot byPath n.Slope, o))
        with
        | [] -> own
        | others -> Estimate.linear ((1.0, own) :: others)
