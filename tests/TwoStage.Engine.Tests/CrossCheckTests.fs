/// The checks that cast doubt on an assumption, and what is then claimed.
module TwoStage.Engine.Tests.CrossCheckTests

open TwoStage.Engine
open Xunit

/// A trial with no effect, in which those on B2 are followed no further than a time.
let private followedTo (limit: float) (design: Design) =
    let data = (simulated Scenarios.smallTrial Design.standard [] 2000 1).Data
    let cut = Array.init data.Size (fun row -> data.Gates[0].Choice[row] = 1 && data.Time[row] > limit)

    Records.empty
    |> Records.add Column.arm (Loop.gather data.Arms data.Arm)
    |> Records.add Column.time (Array.mapi (fun row time -> if cut[row] then limit else time) data.Time)
    |> Records.add Column.died (Array.mapi (fun row died -> died && not cut[row]) data.Died)
    |> Records.add
        (Column.treatment 2)
        (data.Gates[0].Choice |> Array.map (fun choice -> if choice < 0 then null else $"B{choice + 1}"))
    |> Records.add
        (Column.treatmentTime 2)
        (data.Gates[0].Time
         |> Array.mapi (fun row time -> if data.Gates[0].Choice[row] < 0 then nan else time))
    |> Trial.ofRecords design
    |> ok

let private codes (analysis: Finished) =
    [ for note in analysis.Warnings -> note.Code ]

[<Fact>]
let ``a difference that short follow-up makes is in the tables, and is not claimed`` () =
    let analysis = analyze Settings.defaults (followedTo 0.5 Design.standard)
    let found = (Conclusions.ofAnalysis analysis).Value
    Assert.Contains("censoring-depends", codes analysis)
    Assert.NotEmpty found.Asked.Clear
    Assert.Empty found.Clear
    Assert.Equal(4, found.CouldBeBest.Length)

    let modelled = analyze Settings.defaults (followedTo 0.5 (Design.withCensoringByPath Design.standard))
    Assert.DoesNotContain("censoring-depends", codes modelled)
    Assert.Equal<ContrastRow>(modelled.Claims.Value.Differences, analysis.CrossChecks.Head.Claims.Value.Differences)

[<Fact>]
let ``non-inferiority that short follow-up makes is not claimed`` () =
    let settings = Settings.defaults |> Settings.withReference "A1/B2" |> Settings.withMargin (Margin.ofMean 0.2)
    let verdicts = (Conclusions.ofAnalysis (analyze settings (followedTo 0.5 Design.standard))).Value.Margins
    // The cross-check stops at 0.5, where no regime could be worse by the margin.
    Assert.Contains(verdicts, fun verdict -> verdict.Test.Shown)
    Assert.DoesNotContain(verdicts, fun verdict -> verdict.IsClaimed)

[<Fact>]
let ``the check of censoring is quiet in sound small trials`` () =
    let speaks seed =
        simulated
            Scenarios.smallTrial
            Design.standard
            [ "allocation", "0.3"; "responders", "0.35"; "censoring", "1.8" ]
            60
            seed
        |> _.Doubts.IsEmpty
        |> not

    Assert.InRange(Loop.count 1000 speaks, 0, 10)

/// The arm decides the outcome, and the second treatment does nothing. `onX` of each arm's 60 had x.
let private pooled (design: Design) (onX: int list) =
    let rows =
        [| for arm, count in List.indexed onX do
               for k in 1..60 -> arm, k, (if k <= count then "x" else "y") |]

    Records.empty
    |> Records.add Column.arm (rows |> Array.map (fun (arm, _, _) -> $"A{arm + 1}"))
    |> Records.add (Column.treatment 2) (rows |> Array.map (fun (_, _, option) -> option))
    |> Records.add Column.outcome (rows |> Array.map (fun (arm, k, _) -> 10.0 * float arm + float (k % 5)))
    |> Trial.ofRecords (Design.comparingSecondTreatments design)
    |> ok
    |> analyze Settings.defaults

[<Fact>]
let ``second treatments that were pooled over unlike arms are compared within them too`` () =
    let analysis = pooled Design.standard [ 30; 45 ]
    let found = (Conclusions.ofAnalysis analysis).Value
    Assert.Equal((1, 0), (found.Asked.Clear.Length, found.Clear.Length))
    Assert.Contains("arms-unbalanced", codes analysis)
    near 1e-7 0.0 analysis.CrossChecks.Head.Claims.Value.Differences.Head.Reading.Value.Value
    Assert.Empty (pooled Design.standard [ 30; 30 ]).CrossChecks

[<Fact>]
let ``declared unequal odds are never pooled in silence`` () =
    let declared = Design.withProbabilities [ "A1/x", 0.5; "A1/y", 0.5; "A2/x", 0.6; "A2/y", 0.4 ] Design.standard
    Assert.Contains("arms-unbalanced", codes (pooled declared [ 30; 30 ]))
