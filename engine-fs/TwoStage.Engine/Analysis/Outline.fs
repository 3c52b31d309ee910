namespace TwoStage.Engine

/// A group of patients in the picture of a design, and the groups that it divides into.
[<NoEquality; NoComparison>]
type internal OutlineNode =
    { Label: string
      Stage: int option
      Patients: int
      Deaths: int
      Competing: int
      Clusters: int option
      Probability: float option
      Children: OutlineNode list }

/// Draws a design as it was understood: where the patients of each arm went, with the probabilities that were used.
module internal Outline =
    /// With more strata than this, a gate is shown as one.
    [<Literal>]
    let private MostStrata = 12

    /// Some patients who end on one path: the paths that they have yet to take, their class or -1, their number, their events, those that compete, and any clusters that they are in.
    type private Course =
        { Ahead: int list; Class: int; Patients: int; Deaths: int; Competing: int; Clusters: Set<int> }

    let private node (label: string) (probability: float option) (courses: Course list) (children: OutlineNode list) =
        { Label = label
          Stage = None
          Patients = courses |> List.sumBy _.Patients
          Deaths = courses |> List.sumBy _.Deaths
          Competing = courses |> List.sumBy _.Competing
          Clusters =
            Some (Set.unionMany (courses |> List.map _.Clusters)).Count
            |> Option.filter (fun count -> count > 0)
          Probability = probability
          Children = children }

    let private coursesOf (trial: Trial) (arm: Arm) =
        let paths, merged = arm.Paths, Arm.merged arm
        let classes = trial.Data.Classes |> Option.filter (fun labels -> labels.Names.Length <= MostStrata)
        let width = classes |> Option.fold (fun _ labels -> labels.Names.Length + 1) 1

        // Those who passed no gate are counted by class, after all the paths.
        let counts () =
            Array.zeroCreate<int>(merged.Length + width)

        let patients, deaths, competing = counts (), counts (), counts ()
        let clusters = Array.create patients.Length Set.empty

        for i in 0 .. arm.Size - 1 do
            let path =
                match merged[arm.Last[i]], classes with
                | path, Some labels when path = 0 || trial.Data.Gates[paths.Gate[path]].Role.IsAtEntry ->
                    merged.Length + 1 + labels.Codes[arm.Rows[i]]
                | path, _ -> path

            patients[path] <- patients[path] + 1
            deaths[path] <- deaths[path] + Vector.flag (arm.Timeline.Died i)
            competing[path] <- competing[path] + Vector.flag (Description.competes trial.Data arm i)

            if trial.Clusters.IsSome then
                clusters[path] <- clusters[path].Add arm.Cohort.Roster.ClusterOf[arm.Cohort.Start + i]

        let rec back (path: int) (ahead: int list) =
            if path = 0 || trial.Data.Gates[paths.Gate[path]].Role.IsAtEntry then
                ahead
            else
                back paths.Parent[path] (path :: ahead)

        [ for path in Vector.where patients.Length (fun path -> patients[path] > 0) ->
              { Ahead = if path < merged.Length then back path [] else []
                Class = max -1 (path - merged.Length - 1)
                Patients = patients[path]
                Deaths = deaths[path]
                Competing = competing[path]
                Clusters = clusters[path] } ]

    let private ofArm (trial: Trial) (arm: Arm) =
        let paths, gates = arm.Paths, trial.Data.Gates

        let by (key: int[]) (courses: Course list) =
            courses |> List.groupBy (fun course -> key[course.Ahead.Head]) |> List.sortBy fst

        let probability (path: int) =
            let sites = trial.Probabilities[arm.Index].[arm.Tree.NodeOf[path]]

            (sites |> Array.find (fun fitted -> fitted.Site.Patients.Stratum = paths.Stratum[path])).OfOption
                paths.Choice[path]

        let rec below (courses: Course list) : OutlineNode list =
            let ending (course: Course) =
                course.Ahead.IsEmpty || gates[paths.Gate[course.Ahead.Head]].Role.IsMeasurement

            match List.partition ending courses with
            | rest, [] -> outcomes rest
            | rest, going ->
                [ for gate, own in by paths.Gate going do
                      if gates[gate].Role.IsAssessment then
                          yield! options true own
                      else
                          node gates[gate].Name None own (strata gates[gate] own)
                  if not rest.IsEmpty then
                      node "not randomized again" None rest (outcomes rest @ reasons rest) ]

        and reasons (courses: Course list) =
            [ if courses |> List.exists (fun course -> course.Class >= 0) then
                  for code, own in courses |> List.groupBy _.Class |> List.sortBy (fst >> uint) ->
                      node (if code < 0 then "not assessed" else trial.Data.Classes.Value.Names[code]) None own [] ]

        and options (shared: bool) (courses: Course list) =
            [ for choice, own in by paths.Choice courses do
                  let path = own.Head.Ahead.Head
                  let onward = own |> List.map (fun course -> { course with Ahead = course.Ahead.Tail })

                  let gate = gates[paths.Gate[path]]

                  { node gate.Options[choice] (if shared then probability path else None) own (below onward) with
                      Stage = if gate.Randomizes then Some(defaultArg gate.Stage 2) else None } ]

        and strata (gate: GateColumn) (courses: Course list) =
            match gate.ProbabilityStrata with
            | Some labels when labels.Names.Length <= MostStrata ->
                [ for stratum, own in by paths.Stratum courses ->
                      node $"stratum {labels.Names[stratum]}" None own (options true own) ]
            | labels -> options labels.IsNone courses

        and outcomes (courses: Course list) =
            [ for stratum, own in by paths.Stratum (courses |> List.filter (fun course -> not course.Ahead.IsEmpty)) do
                  match gates[paths.Gate[own.Head.Ahead.Head]].ProbabilityStrata.Value.Names[stratum] with
                  | "" -> yield! options true own
                  | name -> node name None own (options true own) ]

        let courses = coursesOf trial arm
        { node trial.Data.Arms[arm.Index] None courses (below courses) with Stage = Some 1 }

    let arms (trial: Trial) : OutlineNode[] = Array.map (ofArm trial) trial.Arms
