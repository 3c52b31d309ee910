namespace TwoStage.Engine

open System.Collections.Generic

/// One randomization, in one history and stratum, with sums over all who might have come to it.
[<Sealed>]
type internal Lottery(probabilities: (int * float)[], isEstimated: bool, width: int) =
    /// Each option that was taken there, with its probability.
    member _.Probabilities: (int * float)[] = probabilities
    member _.IsEstimated: bool = isEstimated
    /// By option: the expected sum of the weighted residuals that follow it.
    member val Totals: float[][] = probabilities |> Array.map (fun _ -> Array.zeroCreate width)
    /// The expected number of patients.
    member val Reached: float = 0.0 with get, set

/// One of a patient's spells, had they drawn certain options until then.
[<NoEquality; NoComparison>]
type internal Counterfactual =
    {
        /// The regimes that those options agree with, and the weight Q that each of them gives.
        Regimes: int[]
        Weight: float
        /// How much this course counts among all the patient's.
        Chance: float
        /// The randomization that opens the spell, and the position of the option there.
        Opening: (Lottery * int) option
        /// The next spell under each option; empty after the last.
        Next: Counterfactual[]
    }

/// Lists the courses that patients might have taken, had their fate not depended on the options that they drew.
module internal Counterfactuals =
    /// Whether every gate is a randomization whose probabilities are known for all its options.
    let exist (data: Data) : bool =
        not data.ModelsCensoring
        && data.Gates
           |> Array.forall (fun gate ->
               gate.Randomizes && (gate.Options.Length <= 2 || not gate.Model.IsForEachPatient))

    /// The gates that follow an option anywhere in the trial. A patient could have had another option only if the same gates
    /// follow it, since nobody knows whether they would have reached a gate that their own does not lead to.
    let private following (trial: Trial) =
        [ for arm in trial.Arms do
              for node in arm.Tree.Nodes do
                  for parent, option in Option.toList node.After -> (arm.Tree.Nodes[parent].Gate, option), node.Gate ]
        |> List.groupBy fst
        |> List.map (fun (key, gates) -> key, set (List.map snd gates))
        |> Map

    /// The courses from entry of a patient on each last path of an arm. An option that m patients took has the weight
    /// m / (m + borrowed) on their own course, and the rest on everyone's by its probability. `width` is that of a residual.
    let ofArm (trial: Trial) (width: int) (borrowed: float) (arm: Arm) : int -> Counterfactual =
        let paths, nodes, gates, leadsTo = arm.Paths, arm.Tree.Nodes, trial.Data.Gates, following trial
        let own = Vector.where trial.RegimeWeights.Length (fun r -> trial.RegimeWeights[r].Arm.Index = arm.Index)
        let draws = Dictionary<struct (int * int), Lottery>()

        // The randomization at a node for a patient who, in fact, crossed its gate onto a path.
        let drawAt (node: int) (path: int) =
            let gate, taken = gates[paths.Gate[path]], nodes[node].Taken

            let siteOf (at: int) =
                trial.Probabilities[arm.Index].[at]
                |> Array.tryFind (fun fitted -> fitted.Site.Patients.Stratum = paths.Stratum[path])

            let probability (option: int, count: int) =
                if gate.Model.IsForEachPatient then
                    let p = (siteOf arm.Tree.NodeOf[path]).Value.OfPath path
                    if option = paths.Choice[path] then p else 1.0 - p
                else
                    siteOf node
                    |> Option.bind (fun fitted -> fitted.OfOption option)
                    |> Option.defaultValue (float count / float (Array.sumBy snd taken))

            let key = struct (node, (if gate.Model.IsForEachPatient then ~~~path else paths.Stratum[path]))

            if not (draws.ContainsKey key) then
                draws[key] <-
                    Lottery(taken |> Array.map (fun one -> fst one, probability one), gate.Model.IsObserved, width)

            draws[key]

        let rec onward (after: (int * int) option) (isOwn: bool) (ahead: int list) (course: Counterfactual) =
            let next (path: int) (later: int list) =
                let gate, choice = paths.Gate[path], paths.Choice[path]

                match nodes |> Array.tryFindIndex (fun node -> node.After = after && node.Gate = gate) with
                | None -> [| onward after isOwn later { course with Opening = None } |]
                | Some node ->
                    let draw = drawAt node path

                    let possible =
                        Array.indexed draw.Probabilities
                        |> Array.filter (fun (_, (option, p)) ->
                            p > 0.0 && leadsTo.TryFind(gate, option) = leadsTo.TryFind(gate, choice))

                    let total = possible |> Array.sumBy (snd >> snd)

                    [| for position, (option, p) in possible ->
                           let takers = float (snd nodes[node].Taken[position])
                           let kept = if isOwn then takers / (takers + borrowed) else 0.0

                           { Regimes = own |> Array.filter (fun r -> trial.RegimeWeights[r].Choices[node] = option)
                             Weight = course.Weight / p
                             Chance =
                               course.Chance * (kept * float (Vector.flag (option = choice)) + (1.0 - kept) * p / total)
                             Opening = Some(draw, position)
                             Next = [||] }
                           |> onward (Some(node, option)) (isOwn && option = choice) later |]

            match ahead with
            | [] -> course
            | path :: later -> { course with Next = next path later }

        let rec leadingTo (path: int) (later: int list) =
            if path = 0 then later else leadingTo paths.Parent[path] (path :: later)

        let entry = { Regimes = own; Weight = 1.0; Chance = 1.0; Opening = None; Next = [||] }
        let courses = Array.init paths.Parent.Length (fun last -> lazy (onward None true (leadingTo last []) entry))
        fun last -> courses[last].Value
