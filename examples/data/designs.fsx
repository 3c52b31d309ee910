// Writes a simulated file for each design in the manual: dotnet fsi examples/data/designs.fsx
// No real patient is in them, and no treatment in them does anything. Times are in days.
open System
open System.IO

let random = Random 2027
let chance (p: float) : bool = random.NextDouble() < p
let either (a: string) (b: string) : string = if chance 0.5 then a else b

let days (mean: float) : int =
    int (ceil (-mean * log (1.0 - random.NextDouble())))

/// A time and whether it is a death, as two cells.
let followUp (mean: float) : int * string =
    let death, lost = days mean, 400 + random.Next 800
    min death lost, $"{min death lost},{if death <= lost then 1 else 0}"

/// A treatment and its time, for a patient who is eligible and still followed then.
let stage (ends: int) (day: int) (eligible: bool) (treatment: string) : string =
    if eligible && ends > day then $"{treatment},{day}" else ","

let write (name: string) (header: string) (row: unit -> string) : unit =
    let folder = Directory.CreateDirectory(Path.Combine(__SOURCE_DIRECTORY__, "designs"))

    File.WriteAllText(
        Path.Combine(folder.FullName, name + ".csv"),
        String.Join("\n", header :: List.init 200 (fun _ -> row ())) + "\n"
    )

let arm () : string = either "A" "B"

write "responders" "arm,time,event,stage2,stage2_time" (fun () ->
    let ends, cells = followUp 600.0
    $"""{arm ()},{cells},{stage ends 60 (chance 0.6) (either "maintain" "observe")}""")

write "both-classes" "arm,time,event,response,stage2,stage2_time" (fun () ->
    let (ends, cells), responds = followUp 600.0, chance 0.5
    let treatment = if responds then either "maintain" "observe" else either "add" "switch"
    $"""{arm ()},{cells},{if responds && ends > 60 then 1 else 0},{stage ends 60 true treatment}""")

write "tailoring" "arm,time,event,status,stage2,stage2_time" (fun () ->
    let ends, cells = followUp 600.0
    let status = if ends <= 60 || chance 0.2 then "NR" else either "CR" "PR"
    let treatment = either "maintain" (if status = "CR" then "observe" else "boost")
    $"""{arm ()},{cells},{status},{stage ends 60 (status <> "NR") treatment}""")

write "three-stages" "arm,time,event,stage2,stage2_time,stage3,stage3_time" (fun () ->
    let (ends, cells), responds, second = followUp 600.0, chance 0.85, either "B1" "B2"
    let third = if second = "B1" then either "C1" "C2" else either "C3" "C4"
    $"{arm ()},{cells},{stage ends 60 responds second},{stage ends 150 (responds && chance 0.8) third}")

write "strata" "arm,risk,time,event,stage2,stage2_time,chance" (fun () ->
    let high = chance 0.5
    let (ends, cells), odds = followUp (if high then 400.0 else 1000.0), (if high then 0.75 else 0.25)
    let maintained = chance odds

    let received =
        if ends <= 60 then ""
        elif maintained then string odds
        else string (1.0 - odds)

    $"""{arm ()},{if high then "high" else "low"},{cells},{stage ends 60 true (if maintained then "maintain" else "observe")},{received}""")

write "refusers" "arm,time,event,response,response_time,consent,stage2,stage2_time" (fun () ->
    let (ends, cells), consents = followUp 600.0, chance 0.75
    let asked = if ends > 60 && chance 0.6 then $"0,60,{if consents then 1 else 0}" else "1,,"
    $"""{arm ()},{cells},{asked},{stage ends 60 (consents && asked[0] = '0') (either "add" "switch")}""")

write "missing-outcomes" "arm,response,stage2,score" (fun () ->
    let responds = chance 0.4
    let score = if chance 0.2 then "" else string (random.Next 20 + (if responds then 20 else 10))

    if chance 0.05 then $"{arm ()},,,"
    elif responds then $"{arm ()},1,,{score}"
    else $"""{arm ()},0,{either "add" "switch"},{score}""")

write "registry" "arm,age,time,event" (fun () ->
    let age = 45 + random.Next 40
    $"""{if chance (float (age - 30) / 70.0) then "drug" else "surgery"},{age},{snd (followUp (40000.0 / float age))}""")

// Responders live much longer, and those on observation are followed for only half a year.
write "short-follow-up" "arm,time,event,stage2,stage2_time" (fun () ->
    let responds, treatment = chance 0.6, either "maintain" "observe"
    let death, lost = days (if responds then 1500.0 else 200.0), 400 + random.Next 800
    let limit = if responds && treatment = "observe" && death > 60 then 180 else lost
    $"{arm ()},{min death limit},{if death <= limit then 1 else 0},{stage (min death limit) 60 responds treatment}")
