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
        /// A patient on the path: the only one, if a gate on it has a probability for each patient.
        Patient: int[]
    }

/// An arm's follow-up and crossings, as indices into some set of death times.
[<NoEquality; NoComparison>]
type internal DeathIndices =
    {
        DeathCount: int
        /// As in a timeline.
        Exit: int[]
        /// The index of the last death time before each crossing. A gate comes before a death that ties with it.
        Crossing: int[]
    }

/// The patients who had one first treatment, in order of follow-up.
[<NoEquality; NoComparison>]
type internal Arm =
    {
        Index: int
        Cohort: Cohort
        /// Each patient's row in the data.
        Rows: int[]
        Timeline: Timeline
        Crossings: Crossings
        Paths: Paths
        /// Each patient's path after all their gates.
        Last: int[]
        Indices: DeathIndices
    }

    member arm.Size: int = arm.Rows.Length

module internal Arm =
    let private crossings (data: Data) (rows: int[]) (timeline: Timeline) =
        let choices = data.Gates |> Array.map (fun gate -> Vector.gather gate.Choice rows)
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
        let individual = data.Gates |> Array.map (fun gate -> gate.Model.IsLogistic || gate.Model.IsPropensity)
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

        let paths =
            { Parent = parent.ToArray()
              Gate = gateOf.ToArray()
              Choice = choiceOf.ToArray()
              Patient = patient.ToArray() }

        { First = first; Patient = crosser; Time = time; Path = path }, paths, last

    let create (data: Data) (index: int) (cohort: Cohort) (members: int[]) : Arm =
        let rows, timeline = Timeline.create data.Time data.Died members
        let crossings, paths, last = crossings data rows timeline
        let crossing = Vector.init crossings.Time.Length (fun p -> timeline.Deaths.Before crossings.Time[p])

        { Index = index
          Cohort = cohort
          Rows = rows
          Timeline = timeline
          Crossings = crossings
          Paths = paths
          Last = last
          Indices = { DeathCount = timeline.DeathCount; Exit = timeline.Exit; Crossing = crossing } }

    /// The arm's indices in a grid that holds all its death times.
    let indicesOn (deaths: Grid) (arm: Arm) : DeathIndices =
        let timeline = arm.Timeline

        let times, exit = deaths.Times, Vector.blank<int> arm.Size
        let mutable deathIndex = 0

        for i in 0 .. arm.Size - 1 do
            while deathIndex < times.Length && not (Instant.before timeline.Time[i] times[deathIndex]) do
                deathIndex <- deathIndex + 1

            exit[i] <- 2 * deathIndex + (timeline.Exit[i] &&& 1)

        { DeathCount = deaths.Count
          Exit = exit
          Crossing = Vector.init arm.Crossings.Time.Length (fun p -> deaths.Before arm.Crossings.Time[p]) }

    /// A patient's path once the gates at or before a time are passed.
    let pathAt (arm: Arm) (patient: int) (time: float) : int =
        let first = arm.Crossings.First[patient]
        let mutable p = arm.Crossings.First[patient + 1] - 1

        while p >= first && Instant.before time arm.Crossings.Time[p] do
            p <- p - 1

        if p < first then 0 else arm.Crossings.Path[p]

    /// A value for each path that starts at the root's and is updated at each gate on the way.
    let inline alongPaths (arm: Arm) (root: 'T) ([<InlineIfLambda>] update: 'T -> int -> 'T) : 'T[] =
        let values = Array.create arm.Paths.Parent.Length root

        for path in 1 .. values.Length - 1 do
            values[path] <- update values[arm.Paths.Parent[path]] path

        values

    /// The number of patients who took each path, for at least a while.
    let pathCounts (arm: Arm) : int[] =
        let counts = Array.zeroCreate arm.Paths.Parent.Length

        for path in arm.Crossings.Path do
            counts[path] <- counts[path] + 1

        counts
