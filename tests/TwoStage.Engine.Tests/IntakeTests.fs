/// Patients and columns go through one intake.
module TwoStage.Engine.Tests.IntakeTests

open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private second = [ Gate.estimated "second" ]

[<Fact>]
let ``patients and columns give the same trial`` () =
    forTrialsOf (Generators.trialsWith second) 60 (fun case fromPatients ->
        let inline column (value: Sketch -> 'T) = List.map value case.Sketches

        let fromColumns =
            Records.empty
            |> Records.add Column.arm (column _.Arm)
            |> Records.add Column.time (column _.Time)
            |> Records.add Column.died (column _.Died)
            |> Records.add
                (Column.treatment 2)
                (column (fun p -> p.Crossings |> List.fold (fun _ (_, option, _) -> option) null))
            |> Records.add
                (Column.treatmentTime 2)
                (column (fun p -> p.Crossings |> List.fold (fun _ (_, _, time) -> time) nan))
            |> Records.add (Column.covariate "x") (column (fun p -> p.Covariates["x"]))
            |> Trial.ofRecords Design.standard
            |> ok

        let estimates trial =
            (analyze Settings.defaults trial).Rows.Estimates

        Assert.Equal<EstimateRow>(estimates fromPatients, estimates fromColumns))

[<Fact>]
let ``a gate after follow-up is refused for a death and ignored for a censoring`` () =
    let late start =
        Trial.ofPatients second [ start 1.0 |> Patient.through "second" "a" 2.0 ]

    Assert.Contains("after the death", (faultsOf (late Patient.died)).Head.Message)
    Assert.Equal<string>([ "gate-after-censoring" ], (late Patient.censored |> ok).Notes |> List.map _.Code)

[<Fact>]
let ``each fault names its field`` () =
    let one = Patient.died 1.0
    let records = Records.ofPatients second [ one; one ]

    for field, result in
        [ "id", Trial.ofPatients [] [ Patient.withId "7" one; Patient.withId "7" one ]
          "third", Trial.ofPatients second [ Patient.through "third" "a" 0.5 one ]
          "second",
          Trial.ofPatients second [ one |> Patient.through "second" "a" 0.2 |> Patient.through "second" "b" 0.5 ]
          "time", Trial.ofPatients [] [ one; Patient.measured 3.0 ]
          "age", records |> Records.add (Column.covariate "age") [ 60.0 ] |> Trial.ofRecords Design.standard
          "probability", Trial.ofRecords (Design.withEqualProbabilities Design.standard) records
          "cost", Trial.ofRecords (Design.withOutcome OutcomeKind.cost Design.standard) records ] do
        Assert.Equal(field, (faultsOf result).Head.Field)

[<Fact>]
let ``records copy what they are given`` () =
    let times = [| 1.0; 3.0 |]
    let records = Records.empty |> Records.add Column.time times |> Records.add Column.died [ true; true ]
    times[1] <- 99.0
    Assert.Equal(3.0, (Trial.ofRecords Design.standard records |> ok).DefaultHorizon)
