namespace TwoStage.Engine

/// Every crossing of a gate in one arm, by patient and then by time.
/// Patient i's crossings are numbered First[i] to First[i + 1] - 1.
[<NoEquality; NoComparison>]
type internal Crossings =
    {
        First: int[]
        Patient: int[]
        Time: float[]
        /// The path after the crossing.
        Path: int[]
    }

/// The distinct sequences of choices, as a tree whose root, path 0, has passed no gate.
/// A regime's weight depends on the path alone, so there is no weight to store for each patient.
[<NoEquality; NoComparison>]
type internal Paths =
    {
        Parent: int[]
        Gate: int[]
        Choice: int[]
        /// 0 at a gate without strata.
        Stratum: int[]
        /// A patient on the path: the only one, if a gate on it has a probability for each patient.
        Patient: int[]
    }

module internal Paths =
    /// Each patient's option and stratum as one number, or -1.
    let private turns (rows: int[]) (gate: GateColumn) =
        match gate.ProbabilityStrata with
        | None -> Vector.gather gate.Choice rows
        | Some strata ->
            rows
            |> Array.map (fun row ->
                if gate.Choice[row] < 0 then -1 else gate.Choice[row] + gate.Options.Length * strata.Codes[row])

    /// Follows some patients through the gates, and gives their crossings, the paths, and each one's last path.
    let follow (data: Data) (rows: int[]) (timeline: Timeline) : Crossings * Paths * int[] =
        let choices = data.Gates |> Array.map (turns rows)
        // Gathered in a loop of its own, where the processor can fetch many rows at once.
        let loans = data.Gates |> Array.map (fun _ -> new Scratch<float>(rows.Length))

        Array.iter2
            (fun (gate: GateColumn) (loan: Scratch<float>) -> Vector.gatherInto loan.Items gate.Time rows)
            data.Gates
            loans

        let total = choices |> Array.sumBy (fun choice -> Vector.count rows.Length (fun i -> choice[i] >= 0))
        let first, last = Vector.blank<int>(rows.Length + 1), Vector.blank<int> rows.Length
        let time, path, crosser = Vector.blank<float> total, Vector.blank<int> total, Vector.blank<int> total
        let parent, gateOf, choiceOf = ResizeArray [ 0 ], ResizeArray [ -1 ], ResizeArray [ -1 ]
        let patient, child, sibling = ResizeArray [ 0 ], ResizeArray [ 0 ], ResizeArray [ 0 ]

        let individual = data.Gates |> Array.map _.Model.DiffersByPatient

        let mutable next = 0

        for i in 0 .. rows.Length - 1 do
            let mutable current = 0
            first[i] <- next

            for g in 0 .. choices.Length - 1 do
                let choice = choices[g][i]

                if choice >= 0 then
                    let mutable found = if individual[g] then 0 else child[current]

                    while found > 0 && (choiceOf[found] <> choice || gateOf[found] <> g) do
                        found <- sibling[found]

                    if found = 0 then
                        found <- parent.Count
                        parent.Add current
                        gateOf.Add g
                        choiceOf.Add choice
                        patient.Add i
                        child.Add 0
                        sibling.Add child[current]

                        if not individual[g] then
                            child[current] <- found

                    current <- found
                    time[next] <- System.Math.Min(loans[g].Items[i], timeline.Time[i])
                    path[next] <- found
                    crosser[next] <- i
                    next <- next + 1

            last[i] <- current

        first[rows.Length] <- next
        loans |> Array.iter (fun loan -> (loan :> System.IDisposable).Dispose())

        let split (part: int -> int -> int) (root: int) =
            Vector.init parent.Count (fun p ->
                if p = 0 then root else part choiceOf[p] data.Gates[gateOf[p]].Options.Length)

        let paths =
            { Parent = parent.ToArray()
              Gate = gateOf.ToArray()
              Choice = split (%) -1
              Stratum = split (/) 0
              Patient = patient.ToArray() }

        { First = first; Patient = crosser; Time = time; Path = path }, paths, last
