/// The randomization test, against every assignment that could have been drawn.
module TwoStage.Engine.Tests.RandomizationTests

open TwoStage.Engine
open Xunit

let private exact draws threads (trial: Trial) =
    analyze (Settings.defaults |> Settings.withRandomizationTest draws |> Settings.withThreads threads) trial

let private outcomes = [ 1.0; 2.0; 4.0; 7.0; 6.0; 9.0; 13.0; 8.0 ]

let private trialOf (onA: int list) (others: Patient list) =
    let patient row y =
        Patient.measured y |> Patient.through "second" (if List.contains row onA then "a" else "b") 0.0

    Trial.ofPatients [ Gate.estimated "second" ] (List.mapi patient outcomes @ others) |> ok

[<Fact>]
let ``the p-value is the share of all assignments that are as extreme, on any number of threads`` () =
    let rest = [ Patient.measured 3.0; Patient.measured 5.0 ]

    let evidence onA =
        (analyze Settings.defaults (trialOf onA rest)).Rows.Tests.Head.P.Value

    let all =
        [ for i in 0..7 do
              for j in i + 1 .. 7 do
                  for k in j + 1 .. 7 -> evidence [ i; j; k ] ]

    let share = float (all |> List.filter (fun p -> p <= evidence [ 0; 1; 3 ] * 1.000001)).Length / 56.0

    let drawn threads =
        (exact 3999 threads (trialOf [ 0; 1; 3 ] rest)).Rows.Tests.Head.RandomizationP.Value

    Assert.InRange(drawn 1 - share, -3.0 * sqrt (share / 4000.0), 3.0 * sqrt (share / 4000.0))
    Assert.Equal(drawn 1, drawn 2)

[<Fact>]
let ``a control arm with no second stage is not drawn again`` () =
    let trial = trialOf [ 0; 1; 3 ] [ for y in 1.0 .. 5.0 -> Patient.measured y |> Patient.inArm "control" ]
    Assert.Equal<int>(trial.Data.Arm, (Reassignment.sampler trial (System.Random 1)).Arm)
    let analysis = exact 19 1 trial
    Assert.Contains(analysis.Warnings, fun note -> note.Code = "randomization-partial")

    Assert.Equal<Hypothesis>(
        [ Hypothesis.WithinArms ],
        [ for row in analysis.Rows.Tests do
              if row.RandomizationP.IsSome then
                  row.Hypothesis ]
    )

[<Fact>]
let ``a new draw keeps every count of the design`` () =
    let trial = simulated Scenarios.threeStage Design.standard [] 200 1
    let drawn = Reassignment.sampler trial (System.Random 1)

    let sequences (data: Data) =
        Array.sort (Array.zip data.Gates[0].Choice data.Gates[1].Choice), Array.sort data.Arm

    Assert.Equal(sequences trial.Data, sequences drawn)
    Assert.NotEqual<int>(trial.Data.Arm, drawn.Arm)
    Assert.Equal<bool>(trial.Data.Gates[1].Choice |> Array.map ((<=) 0), drawn.Gates[1].Choice |> Array.map ((<=) 0))
