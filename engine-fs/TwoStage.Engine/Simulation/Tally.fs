namespace TwoStage.Engine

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

/// Something that either happens in a replicate or does not: a rejection, or a band or set holding the truth.
type internal Event =
    { Test: string
      Hypothesis: string
      Estimator: string option
      Estimand: string option
      At: float option
      Weight: string option
      Group: string option
      Versus: string option }

type internal Rate = { Event: Event; Share: Average; Failures: int }

/// What is kept of one replicate.
type internal Replicate = { Readings: ((string * Target) * Reading) list; Events: (Event * bool option) list }

/// Sums up replicates.
module internal Tally =
    let average (values: float[]) : Average =
        { Mean = if values.Length > 0 then Some(Array.average values) else None
          Error =
            if values.Length > 1 then
                Some(MathNet.Numerics.Statistics.ArrayStatistics.StandardDeviation values / sqrt (float values.Length))
            else
                None }

    let private share (outcomes: bool[]) =
        average (outcomes |> Array.map (fun yes -> if yes then 1.0 else 0.0))

    let private cell (replicates: int) (truth: float) (group: string, target: Target) (readings: Reading[]) =
        let found = readings |> Array.filter _.Value.IsSome
        let errors = found |> Array.map (fun reading -> reading.Value.Value - truth)
        let bias = average errors
        let deviation = bias.Error |> Option.map ((*) (sqrt (float found.Length)))
        // A limit that is absent, as a quantile's can be, is an open end.
        let covers (reading: Reading) =
            defaultArg reading.Lower -infinity <= truth && truth <= defaultArg reading.Upper infinity

        { Group = group
          Target = target
          Truth = truth
          Bias = bias
          Deviation =
            { Mean = deviation
              Error = deviation |> Option.map (fun sd -> sd / sqrt (2.0 * float (found.Length - 1))) }
          MeanError = average (found |> Array.choose _.Error)
          SquaredError = average (errors |> Array.map (fun error -> error * error))
          Coverage = share (Array.map covers found)
          Failures = replicates - found.Length }

    let private grouped (items: ('Key * 'Value) list[]) =
        items
        |> Seq.concat
        |> Seq.groupBy fst
        |> Seq.map (fun (key, found) -> key, found |> Seq.map snd |> Array.ofSeq)
        |> Array.ofSeq

    let cells (truthOf: string * Target -> float) (replicates: Replicate[]) : Cell[] =
        replicates
        |> Array.map _.Readings
        |> grouped
        |> Array.map (fun (key, readings) -> cell replicates.Length (truthOf key) key readings)

    let rates (replicates: Replicate[]) : Rate[] =
        replicates
        |> Array.map _.Events
        |> grouped
        |> Array.map (fun (event, outcomes) ->
            let found = Array.choose id outcomes
            { Event = event; Share = share found; Failures = replicates.Length - found.Length })
