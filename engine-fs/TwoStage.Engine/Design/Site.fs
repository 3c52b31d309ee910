namespace TwoStage.Engine

/// One stratum of one history at one gate of one arm: the patients who share a set of probabilities.
[<NoEquality; NoComparison>]
type internal Site =
    { Data: Data
      Arm: Arm
      Node: int
      Patients: NodeStratum }

    member site.Gate: GateColumn = site.Data.Gates[site.Arm.Tree.Nodes[site.Node].Gate]

    /// The options that were taken in any stratum of the history.
    member site.Options: int[] = Array.map fst site.Arm.Tree.Nodes[site.Node].Taken

    member site.Stratum: string option = site.Gate.ProbabilityStrata |> Option.map _.Names[site.Patients.Stratum]

module internal Site =
    let at (data: Data) (arm: Arm) (node: int) : Site[] =
        arm.Tree.Nodes[node].Strata
        |> Array.map (fun patients -> { Data = data; Arm = arm; Node = node; Patients = patients })

    /// The arm and the earlier treatments, as in "A/B1".
    let history (site: Site) : string =
        site.Data.Arms[site.Arm.Index]
        :: [ for gate, option in Tree.history site.Arm.Tree site.Node -> GateColumn.label site.Data.Gates[gate] option ]
        |> String.concat "/"

    /// The place in words, as in "arm A/B1, third randomization, stratum 'high'".
    let describe (site: Site) : string =
        Text.list
            [ $"arm {history site}"
              site.Gate.Name
              yield! site.Stratum |> Option.map (fun name -> $"stratum '{name}'") |> Option.toList ]

    /// The words by which a key can name a gate.
    let namesOf (gate: GateColumn) : string list =
        [ gate.Name; GateColumn.field gate; yield! Option.toList gate.Class ]

    /// The words by which a key can narrow an option to this site.
    let qualifiers (site: Site) : string list =
        [ site.Data.Arms[site.Arm.Index]
          for gate, option in Tree.history site.Arm.Tree site.Node do
              site.Data.Gates[gate].Options[option]
              yield! Option.toList site.Data.Gates[gate].Class
          yield! namesOf site.Gate
          yield! Option.toList site.Stratum ]

    /// A value set by crossing the gate here, and kept by the paths that follow; 0 on any other.
    let onward (site: Site) (value: int -> float) : float[] =
        let arm = site.Arm

        Arm.alongPaths arm 0.0 (fun kept path ->
            if arm.Tree.NodeOf[path] = site.Node && arm.Paths.Stratum[path] = site.Patients.Stratum then
                value path
            else
                kept)

    /// The first patient in the input who reached it.
    let firstRow (site: Site) : int =
        Array.min (Arm.rowsThrough site.Arm site.Node site.Patients.Stratum)
