/// The checks of a design: quiet on sound trials, and loud on those that are not as declared.
module TwoStage.Engine.Tests.CheckTests

open TwoStage.Engine
open Xunit

let private checks = set [ "allocation-depends"; "probability-mismatch"; "lone-branch"; "column-unused" ]

/// Three in five are randomized again, with odds by risk. Ten other columns have nothing to do with it.
let private warnings (design: Design) (high: float, low: float) (size: int) (seed: int) =
    let random = System.Random seed
    let everyone, risk = [| 0 .. size - 1 |], Array.init size (fun _ -> if random.Next 2 = 0 then "high" else "low")

    let treatment (risk: string) =
        if random.NextDouble() > 0.6 then null
        elif random.NextDouble() < (if risk = "high" then high else low) then "a"
        else "b"

    let noise (records: Records) (levels: int) =
        let value _ =
            if levels > 20 then string (random.Next levels) else $"level {random.Next levels}"

        Records.addOther $"noise{levels}x" everyone (Array.init size value) records

    Records.empty
    |> Records.add Column.arm (Array.init size (fun i -> string (i % 2)))
    |> Records.add Column.outcome (Array.init size (fun _ -> random.NextDouble()))
    |> Records.add (Column.treatment 2) (Array.map treatment risk)
    |> Records.addOther "risk" everyone risk
    |> fun records -> List.fold noise records [ 2; 3; 4; 5; 8; 12; 20; 40; 90; 1000 ]
    |> Trial.ofRecords design
    |> ok
    |> _.Notes
    |> List.filter (_.Code >> checks.Contains)

[<Theory; InlineData(60, 0.5); InlineData(60, 0.3333); InlineData(300, 0.3333)>]
let ``under one sound trial in a hundred gets a warning`` (size: int) (share: float) =
    let design = Design.standard |> Design.withProbabilities [ "a", share; "b", 1.0 - share ]
    Assert.InRange(Loop.count 1000 (warnings design (share, share) size >> List.isEmpty >> not), 0, 9)

[<Fact>]
let ``odds that depend on a column are found among others, with the flag that mends it`` () =
    let found seed =
        warnings Design.standard (0.75, 0.25) 300 seed
        |> List.exists _.Message.Contains("`probability-by: risk`")

    Assert.InRange(Loop.count 50 found, 48, 50)

[<Fact>]
let ``swapped probabilities are found`` () =
    let swapped = Design.standard |> Design.withProbabilities [ "a", 2.0 / 3.0; "b", 1.0 / 3.0 ]

    let found seed =
        warnings swapped (1.0 / 3.0, 1.0 / 3.0) 120 seed
        |> List.exists (fun note -> note.Code = "probability-mismatch")

    Assert.InRange(Loop.count 50 found, 48, 50)
