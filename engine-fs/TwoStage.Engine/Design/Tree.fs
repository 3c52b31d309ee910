namespace TwoStage.Engine

open System.Collections.Generic

/// The patients of one stratum at a node.
[<NoEquality; NoComparison>]
type internal NodeStratum =
    {
        Stratum: int
        /// The paths that end by crossing the gate here, in order.
        Paths: int[]
        /// The options that were taken, in order, with the number who took each.
        Taken: (int * int)[]
    }

    member stratum.Reached: int = Array.sumBy snd stratum.Taken

    member stratum.Count(option: int) : int =
        stratum.Taken |> Array.sumBy (fun (taken, count) -> if taken = option then count else 0)

/// One history at one gate. It has its own options and probabilities.
[<NoEquality; NoComparison>]
type internal Node =
    {
        Gate: int
        /// The node of the last randomization before this, and the option taken there; none if there was none.
        After: (int * int) option
        Strata: NodeStratum[]
        /// The options that were taken in any stratum, with the number who took each.
        Taken: (int * int)[]
    }

/// An arm's design as its patients went through it. A node comes before those below it, and they before its siblings.
[<NoEquality; NoComparison>]
type internal Tree =
    {
        Nodes: Node[]
        /// The node at which each path ends; -1 for the root.
        NodeOf: int[]
    }

module internal Tree =
    let private totals (counts: (int * int) seq) =
        let sums = SortedDictionary<int, int>()

        for option, count in counts do
            sums[option] <- CollectionExtensions.GetValueOrDefault(sums, option) + count

        [| for KeyValue(option, count) in sums -> option, count |]

    /// `counts` gives the number of patients who took each path.
    let create (gates: GateColumn[]) (paths: Paths) (counts: int[]) : Tree =
        // Nodes are first numbered as they are met. A history is the last randomization's node and option.
        let numbers, found =
            Dictionary<struct (int * int * int), int>(), ResizeArray<(int * int) * int * ResizeArray<int>>()

        let met, history = Array.create counts.Length -1, Array.create counts.Length (-1, -1)

        for path in 1 .. counts.Length - 1 do
            let gate, before = paths.Gate[path], history[paths.Parent[path]]
            let key = struct (fst before, snd before, gate)

            if numbers.TryAdd(key, found.Count) then
                found.Add(before, gate, ResizeArray())

            let _, _, ending = found[numbers[key]]
            ending.Add path
            met[path] <- numbers[key]
            history[path] <- if gates[gate].Randomizes then met[path], paths.Choice[path] else before

        let children =
            [ 0 .. found.Count - 1 ]
            |> List.groupBy (fun k -> let (parent, _), _, _ = found[k] in parent)
            |> readOnlyDict

        let rec below (parent: int) =
            children.GetValueOrDefault(parent, [])
            |> List.sortBy (fun k -> let (_, option), gate, _ = found[k] in option, gate)
            |> List.collect (fun k -> k :: below k)

        let order, position = Array.ofList (below -1), Array.zeroCreate found.Count
        order |> Array.iteri (fun at k -> position[k] <- at)

        let node (k: int) =
            let (parent, option), gate, ending = found[k]

            let strata =
                [| for stratum, own in ending.ToArray() |> Array.groupBy (Array.get paths.Stratum) |> Array.sortBy fst ->
                       { Stratum = stratum
                         Paths = own
                         Taken = totals (own |> Seq.map (fun path -> paths.Choice[path], counts[path])) } |]

            { Gate = gate
              After = if parent < 0 then None else Some(position[parent], option)
              Strata = strata
              Taken = totals (Seq.collect (fun (stratum: NodeStratum) -> stratum.Taken) strata) }

        { Nodes = Array.map node order
          NodeOf = met |> Array.map (fun k -> if k < 0 then -1 else position[k]) }

    /// The earlier randomizations that lead to a node, as gates and options in the order that they were met.
    let rec history (tree: Tree) (node: int) : (int * int) list =
        match tree.Nodes[node].After with
        | None -> []
        | Some(parent, option) -> history tree parent @ [ tree.Nodes[parent].Gate, option ]

    /// The options that regimes choose from at a node.
    let options (gates: GateColumn[]) (node: Node) : int[] =
        let gate = gates[node.Gate]

        if not gate.Randomizes then [| 0 |]
        elif gate.EveryOption then [| 0 .. gate.Options.Length - 1 |]
        else Array.map fst node.Taken

    /// Combines what lies below each history: `oneOf` over a node's options, and `allOf` over the nodes that follow it.
    let private fold (gates: GateColumn[]) (tree: Tree) (oneOf: int -> (int * 'T) list -> 'T) (allOf: 'T list -> 'T) =
        let following = [ 0 .. tree.Nodes.Length - 1 ] |> List.groupBy (fun node -> tree.Nodes[node].After) |> Map

        let rec below (after: (int * int) option) =
            allOf
                [ for node in defaultArg (following.TryFind after) [] ->
                      oneOf node [ for option in options gates tree.Nodes[node] -> option, below (Some(node, option)) ] ]

        below None

    /// The number of regimes, which may be huge.
    let regimeCount (gates: GateColumn[]) (tree: Tree) : float =
        fold gates tree (fun _ -> List.sumBy snd) (List.fold (*) 1.0)

    /// Every regime, as the option that it takes at each node; -1 at a node that it cannot lead to.
    let regimes (gates: GateColumn[]) (tree: Tree) : int[] list =
        let oneOf (node: int) (options: (int * (int * int) list list) list) =
            [ for option, later in options do
                  for picks in later -> (node, option) :: picks ]

        let extend (earlier: (int * int) list list) (later: (int * int) list list) =
            List.allPairs earlier later |> List.map (fun (a, b) -> a @ b)

        [ for picks in fold gates tree oneOf (List.fold extend [ [] ]) ->
              let choices = Array.create tree.Nodes.Length -1
              picks |> List.iter (fun (node, option) -> choices[node] <- option)
              choices ]
