namespace TwoStage.Engine

open System.Collections.Generic

/// A Monte Carlo average with its standard error.
type internal Average = { Mean: float option; Error: float option }

/// How one estimator did for one regime and estimand.
type internal Cell =
    { Group: string
      Target: Target
      Truth: float
      Bias: Average
      Deviation: Average
      MeanError: Average
      SquaredError: Average
      Coverage: Average
      Failures: int }

/// Something that either happens in a replicate or does not.
[<RequireQualifiedAccess>]
type internal Event =
    | Rejection of Test * Hypothesis * Target option
    | BestSetCovers of Target
    | FiellerCovers of estimator: string * group: string * versus: string
    | BandCovers of estimator: string * group: string * versus: string option

type internal Rate = { Event: Event; Share: Average; Failures: int }

/// What is kept of one replicate.
type internal Replicate = { Readings: ((string * Target) * Reading) list; Events: (Event * bool option) list }

/// A running mean and spread (Welford), so that a study's memory does not grow with its replicates.
[<Sealed>]
type internal Running() =
    let mutable count, mean, squares = 0, 0.0, 0.0
    member _.Count: int = count
    member _.Deviation: float option = if count > 1 then Some(sqrt (squares / float (count - 1))) else None

    member running.Average: Average =
        { Mean = if count > 0 then Some mean else None
          Error = running.Deviation |> Option.map (fun sd -> sd / sqrt (float count)) }

    member _.Add(value: float) : unit =
        let gap = value - mean
        count <- count + 1
        mean <- mean + gap / float count
        squares <- squares + gap * (value - mean)

    member running.AddWhether(happened: bool) : unit =
        running.Add(if happened then 1.0 else 0.0)

[<NoEquality; NoComparison>]
type internal CellSums = { Truth: float; Errors: Running; Squares: Running; Claimed: Running; Covered: Running }

/// Sums up replicates, in the order in which they are added.
[<Sealed>]
type internal Tally(truthOf: string * Target -> float) =
    let cells = OrderedDictionary<string * Target, CellSums>()
    let events = OrderedDictionary<Event, Running>()
    let mutable replicates = 0

    /// Nearly every replicate has the same keys in the same order, so the expected place is tried before hashing.
    static member private Find
        (sums: OrderedDictionary<'Key, 'Sums>, place: int, key: 'Key, start: unit -> 'Sums)
        : 'Sums =
        if place < sums.Count && sums.Comparer.Equals(sums.GetAt(place).Key, key) then
            sums.GetAt(place).Value
        else
            sums.TryAdd(key, start ()) |> ignore
            sums.GetAt(sums.IndexOf key).Value

    member _.Add(replicate: Replicate) : unit =
        replicates <- replicates + 1

        for place, (key, reading) in List.indexed replicate.Readings do
            let start () =
                { Truth = truthOf key
                  Errors = Running()
                  Squares = Running()
                  Claimed = Running()
                  Covered = Running() }

            let sums = Tally.Find(cells, place, key, start)

            for value in Option.toList reading.Value do
                sums.Errors.Add(value - sums.Truth)
                sums.Squares.Add(pown (value - sums.Truth) 2)
                Option.iter sums.Claimed.Add reading.Error
                // A limit that is absent, as a quantile's can be, is an open end.
                sums.Covered.AddWhether(
                    defaultArg reading.Lower -infinity <= sums.Truth && sums.Truth <= defaultArg reading.Upper infinity
                )

        for place, (event, outcome) in List.indexed replicate.Events do
            Option.iter (Tally.Find(events, place, event, Running)).AddWhether outcome

    member _.Cells: Cell[] =
        [| for KeyValue((group, target), sums) in cells ->
               let deviation = sums.Errors.Deviation

               { Group = group
                 Target = target
                 Truth = sums.Truth
                 Bias = sums.Errors.Average
                 Deviation =
                   { Mean = deviation
                     Error = deviation |> Option.map (fun sd -> sd / sqrt (2.0 * float (sums.Errors.Count - 1))) }
                 MeanError = sums.Claimed.Average
                 SquaredError = sums.Squares.Average
                 Coverage = sums.Covered.Average
                 Failures = replicates - sums.Errors.Count } |]

    member _.Rates: Rate[] =
        [| for KeyValue(event, sums) in events ->
               { Event = event; Share = sums.Average; Failures = replicates - sums.Count } |]
