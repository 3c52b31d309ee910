// Writes the simulated example files beside this script: dotnet fsi examples/data/generate.fsx
// No real patient is in them. Times are in days, but for the last file.
open System
open System.IO

let random = Random 2026
let uniform () : float = 1.0 - random.NextDouble()

let normal () : float =
    sqrt (-2.0 * log (uniform ())) * cos (2.0 * Math.PI * uniform ())

let days (mean: float) : int = int (ceil (-mean * log (uniform ())))
let flag (yes: bool) : string = if yes then "1" else "0"
let shown (seen: bool) (text: string) : string = if seen then text else ""

let patients =
    ResizeArray
        [ "id,arm,time,event,response,response_time,consent,stage2,stage2_time,age,age_group,marker,toxicity_time,progression_time,mark" ]

let costs = ResizeArray [ "id,arm,time,event,stage2,stage2_time,toxicity_time,progression_time,start,stop,cost" ]

for id in 1..500 do
    let arm = if id % 2 = 0 then "intensive" else "standard"
    let age, marker = round (62.0 + 9.0 * normal ()), normal ()
    let frailty = exp (-0.06 * (age - 62.0))
    let early, response = days (420.0 * frailty), 20 + days (if arm = "intensive" then 70.0 else 150.0)
    let consents, gate = uniform () < 0.88, response + int (20.0 * uniform ())
    let treatment = if uniform () < 0.5 then "maintain" else "observe"
    let benefit = if consents && treatment = "maintain" then 1.9 else 1.0
    let lifetime = if early <= response then early else gate + days (520.0 * benefit * frailty * exp (-0.7 * marker))
    let time = min lifetime (200 + int (1500.0 * uniform ()))
    let died, responded = (time = lifetime), (response < early && response <= time)
    let randomized = responded && consents && gate <= time
    let progression = int (float lifetime * (0.55 + 0.5 * uniform ()))
    let toxicity = min (min time progression) (days (if arm = "intensive" then 60.0 else 25.0))
    let stage2 = $"{shown randomized treatment},{shown randomized (string gate)}"

    let bills =
        [ 0, 0, (if arm = "intensive" then 14000.0 else 6000.0)
          for start in 0..180 .. time - 1 do
              let stop = min time (start + 180)

              start,
              stop,
              float (stop - start)
              * (if randomized && treatment = "maintain" && start >= gate then 45.0 else 12.0)
          if died then
              time, time, 5000.0 ]
        |> List.map (fun (start, stop, cost) -> start, stop, int (cost * exp (0.3 * normal ())))

    for start, stop, cost in bills do
        costs.Add
            $"{id},{arm},{time},{flag died},{stage2},{toxicity},{shown (progression < time) (string progression)},{start},{stop},{cost}"

    [ $"{id},{arm},{time},{flag died},{flag responded}"
      shown responded (string response)
      shown responded (flag consents)
      $"""{stage2},{age},{if age < 65.0 then "under 65" else "65 or over"}"""
      shown randomized (string (Math.Round(marker, 2)))
      string toxicity
      shown (progression < time) (string progression)
      shown died (string (bills |> List.sumBy (fun (_, _, cost) -> cost))) ]
    |> String.concat ","
    |> patients.Add

File.WriteAllLines(Path.Combine(__SOURCE_DIRECTORY__, "simulated-trial.csv"), patients)
File.WriteAllLines(Path.Combine(__SOURCE_DIRECTORY__, "simulated-costs.csv"), costs)

// A transplant trial in months: maintenance halves the rate of relapse, and raises that of death in remission.
let transplants =
    [ "id,arm,time,event,stage2,stage2_time"
      for id in 1..300 do
          let arm, treatment =
              (if id % 2 = 0 then "full" else "reduced"), (if uniform () < 0.5 then "maintain" else "observe")

          let months (mean: float) : float =
              Math.Round(0.05 - mean * log (uniform ()), 1)

          let next (relapse: float) (death: float) : float * string =
              min (months relapse, "relapse") (months death, "death")

          let early, later =
              next (if arm = "full" then 45.0 else 25.0) (if arm = "full" then 30.0 else 60.0),
              (if treatment = "maintain" then next 70.0 70.0 else next 30.0 110.0)

          let ending, cause =
              min
                  (if fst early <= 3.0 then early else Math.Round(3.0 + fst later, 1), snd later)
                  (Math.Round(18.0 + 30.0 * uniform (), 1), "censored")

          $"""{id},{arm},{ending},{cause},{if ending > 3.0 then treatment + ",3" else ","}""" ]

File.WriteAllLines(Path.Combine(__SOURCE_DIRECTORY__, "simulated-relapses.csv"), transplants)
