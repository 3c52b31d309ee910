// Writes simulated-visits.csv beside this script: dotnet fsi examples/data/visits.fsx
// No real patient is in it. Thirty clinics treat depression with an app or with therapy. A patient whose score is still 12 or
// more at week 8 is randomized to augment that treatment or to switch. A worse score makes a patient likelier to leave.
open System
open System.IO

let random = Random 2026
let uniform () : float = 1.0 - random.NextDouble()

let normal () : float =
    sqrt (-2.0 * log (uniform ())) * cos (2.0 * Math.PI * uniform ())

let weeks = [| 0; 4; 8; 16; 24 |]
let rows = ResizeArray [ "id,clinic,arm,age,response,stage2,week,score,utility,cost" ]
let mutable id = 0

for clinic in 1..30 do
    let arm, level = (if clinic % 2 = 0 then "therapy" else "app"), 0.8 * normal ()
    let fall = if arm = "therapy" then [| 0.0; 3.0; 5.5; 6.0; 6.0 |] else [| 0.0; 2.0; 3.5; 4.0; 4.0 |]

    for _ in 1 .. 4 + random.Next 9 do
        id <- id + 1
        let age, option = 20 + random.Next 45, (if uniform () < 0.5 then "augment" else "switch")
        let own = 17.0 + level + 0.06 * float (age - 42) + 3.0 * normal ()
        let untreated = fall |> Array.map (fun gain -> own - gain + 2.5 * normal ())
        let responds = round untreated[2] < 12.0

        let score (visit: int) =
            let gain = if visit > 2 && not responds && option = "augment" then 1.5 * float (visit - 1) else 0.0
            Math.Clamp(round (untreated[visit] - gain), 0.0, 27.0)

        let leaves (visit: int) =
            uniform () < 0.04 * exp (0.12 * (score (visit - 1) - 13.0))

        let stays = [ 1..4 ] |> List.tryFind leaves |> Option.defaultValue weeks.Length

        let later =
            if stays <= 2 then ","
            elif responds then "1,"
            else $"0,{option}"

        for visit in 0 .. stays - 1 do
            let utility = min 1.0 (0.95 - 0.022 * score visit + 0.06 * normal ())

            let treatment =
                if visit = 0 then 0.0
                elif arm = "therapy" then 220.0
                else 40.0

            let extra = if visit > 2 && not responds && option = "augment" then 150.0 else 0.0
            let cost = treatment + extra + 12.0 * score visit * exp (0.6 * normal ())

            if visit % 2 = 0 || uniform () > 0.05 then
                rows.Add $"{id},c{clinic},{arm},{age},{later},{weeks[visit]},{score visit},%.2f{utility},%.0f{cost}"

File.WriteAllLines(Path.Combine(__SOURCE_DIRECTORY__, "simulated-visits.csv"), rows)
