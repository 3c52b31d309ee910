/// Draws a trial's assignments again. If no treatment does anything, each patient's outcome, classes and gate times are
/// what they would have been anyway, so patients who were offered the same could as well have had each other's treatments.
module internal TwoStage.Engine.Reassignment

/// The gates that follow each way through a node or, for none, each arm.
let private following (trial: Trial) (arm: Arm) (after: (int * int) option) =
    set
        [ for node in arm.Tree.Nodes do
              if node.After = after && trial.Data.Gates[node.Gate].Randomizes then
                  node.Gate ]

/// Whether a gate's treatments can change hands. They cannot if one of them leads to a later randomization and another
/// does not, since nobody knows which of the other's patients would have reached it.
let private isExchangeable (trial: Trial) (gate: int) =
    trial.Arms
    |> Array.forall (fun arm ->
        Array.indexed arm.Tree.Nodes
        |> Array.forall (fun (index, node) ->
            node.Gate <> gate
            || (node.Taken |> Array.distinctBy (fun (option, _) -> following trial arm (Some(index, option)))).Length =
                1))

/// The first gate from which treatments are drawn again, or -1 if the arms are too.
let private firstDrawn (trial: Trial) : int =
    let gates = trial.Data.Gates
    let armsAlike = (trial.Arms |> Array.distinctBy (fun arm -> following trial arm None)).Length = 1

    match Vector.where gates.Length (fun gate -> gates[gate].Randomizes && not (isExchangeable trial gate)) with
    | [||] when armsAlike -> -1
    | fixedGates -> Array.fold max -1 fixedGates + 1

let drawsArms (trial: Trial) : bool = firstDrawn trial < 0

/// Whether every arm has the same later options and the same stated probabilities.
let private armsShareDesign (trial: Trial) =
    let design (arm: Arm) =
        [ for fitted in Array.concat trial.Probabilities[arm.Index] do
              let site = fitted.Site

              if site.Gate.Randomizes then
                  Tree.history arm.Tree site.Node,
                  site.Gate.Name,
                  site.Stratum,
                  [ for option in site.Options ->
                        option, (if site.Gate.Model.IsKnown then fitted.OfOption option else None) ] ]

    (Array.distinctBy design trial.Arms).Length = 1

/// Whether the arms and each later randomization of more than one option were assigned to whole clusters.
let private levels (data: Data) =
    ClusterDesign.isByCluster data data.Arm,
    data.Gates
    |> Array.filter (fun gate -> gate.Randomizes && gate.Options.Length > 1)
    |> Array.map (fun gate -> ClusterDesign.isByCluster data gate.Choice)
    |> Array.distinct

/// A sequence of treatments that is drawn as one must belong to patients, or to clusters, throughout.
let private mixesLevels (trial: Trial) =
    let arms, later = levels trial.Data
    let armsGoWithSequence = trial.Arms.Length > 1 && drawsArms trial && not (armsShareDesign trial)

    later.Length > 1
    || (armsGoWithSequence && Array.contains (not arms) later)
    || (Array.contains true later && trial.Data.Gates |> Array.exists _.Model.IsForEachPatient)

let faults (trial: Trial) : Fault list =
    let refuse = Fault.setting "randomization-test" ""
    let gates = trial.Data.Gates |> Array.filter _.Randomizes

    [ if trial.Data.Confounded then
          refuse
              "with a propensity the first treatment was not randomized, so it cannot be drawn again. Leave the test out."
      elif trial.Data.Gates |> Array.exists _.Role.IsCosting then
          refuse "missing costs are weighted for by the treatments as they were assigned. Leave the test out."
      elif not trial.Data.Comparison.IsRegimes && trial.Data.Gates.Length > 0 then
          refuse
              "missing outcomes are weighted for by treatments that this comparison does not draw again. Compare the regimes, or leave the test out."
      elif trial.Clusters.IsSome && mixesLevels trial then
          refuse
              "some treatments went to clusters and others to patients, with options or odds that depend on each other, so they cannot be drawn again. Test one randomization with the option `compare`."
      elif trial.RegimeWeights.Length < 2 then
          refuse "there is one regime, so nothing to test. Leave it out."
      elif
          gates
          |> Array.exists (fun gate -> gate.Model.IsForEachPatient && (gate.Options.Length > 2 || trial.Stages > 2))
      then
          refuse
              "a patient's own probability tells the whole draw only with two options and two stages. Give the strata with the option `probability-by`." ]

/// Two options with a probability for each patient are drawn afresh, since no other patient need have had the same odds.
let private redrawn (random: System.Random) (gate: GateColumn) (given: float[]) =
    let switched =
        Array.map2
            (fun choice p -> choice >= 0 && gate.Options.Length = 2 && random.NextDouble() >= p)
            gate.Choice
            given

    { gate with
        Choice = gate.Choice |> Array.mapi (fun row choice -> if switched[row] then 1 - choice else choice)
        Model = ProbabilityModel.ForEachPatient(given |> Array.mapi (fun row p -> if switched[row] then 1.0 - p else p)) }

/// Shuffles whole sequences of treatments among patients who met the same gates in the same strata. Where the arms share
/// one design they are shuffled on their own, so that an effect on response can show; otherwise they go with the sequence.
/// A treatment that whole clusters were assigned is shuffled among the clusters, and any other within each cluster.
let sampler (trial: Trial) : System.Random -> Data =
    let data, first = trial.Data, firstDrawn trial
    let freeArms = first < 0 && armsShareDesign trial

    let isDrawn (index: int) =
        index >= first && data.Gates[index].Randomizes

    let stratumOf (row: int) =
        data.RiskSetStrata |> Option.fold (fun _ strata -> strata.Codes[row]) 0

    let offer (row: int) =
        [ if first >= 0 then
              data.Arm[row], 0
          -1, stratumOf row
          for index, gate in Array.indexed data.Gates do
              if gate.Randomizes && gate.Choice[row] >= 0 then
                  index,
                  (if isDrawn index then
                       gate.ProbabilityStrata |> Option.fold (fun _ strata -> strata.Codes[row]) 0
                   else
                       gate.Choice[row]) ]

    let everyone = trial.Everyone.Roster.Rows

    let shuffle (random: System.Random) (size: int) (groups: int[][]) =
        let source = Array.zeroCreate<int> size

        for rows in groups do
            Array.iter2 (fun row other -> source[row] <- other) rows (Array.randomShuffleBy random.NextDouble rows)

        source

    // Draws, for those with the same key, whose treatments each is to have. The draw then reassigns any column of choices.
    let exchange (wholeClusters: bool) (key: int -> (int * int) list) : System.Random -> int[] -> int[] =
        match data.Unit.Clusters with
        | Some clusters when wholeClusters ->
            let members = Sorting.buckets clusters.ClusterNames.Length clusters.OfRow

            let groups =
                [| 0 .. clusters.ClusterNames.Length - 1 |]
                |> Array.groupBy (Sorting.bucket members >> Seq.collect key >> set)
                |> Array.map snd

            fun random ->
                let source = shuffle random clusters.ClusterNames.Length groups

                fun choice ->
                    match ClusterDesign.choices clusters choice with
                    | Some own ->
                        choice
                        |> Array.mapi (fun row taken -> if taken < 0 then taken else own[source[clusters.OfRow[row]]])
                    | None -> choice
        | clusters ->
            let clusterOf (row: int) =
                clusters |> Option.fold (fun _ own -> own.OfRow[row]) 0

            let groups = everyone |> Array.groupBy (fun row -> clusterOf row, key row) |> Array.map snd

            fun random ->
                let source = shuffle random data.Size groups
                fun choice -> Vector.gather choice source

    let armsByCluster, later = levels data
    let sequences = exchange (defaultArg (Array.tryHead later) armsByCluster) offer
    let arms = exchange armsByCluster (fun row -> [ -1, stratumOf row ])

    fun random ->
        let exchanged = sequences random

        let reassign (index: int) (gate: GateColumn) =
            match gate.Model with
            | _ when not (isDrawn index) -> gate
            | ProbabilityModel.ForEachPatient given -> redrawn random gate given
            | _ -> { gate with Choice = exchanged gate.Choice }

        { data with
            Arm = (if freeArms then arms random else exchanged) data.Arm
            Gates = Array.mapi reassign data.Gates }
