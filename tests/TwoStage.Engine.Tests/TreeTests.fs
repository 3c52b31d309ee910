/// Designs as trees: their regimes, probabilities and degrees of freedom, worked by hand.
module TwoStage.Engine.Tests.TreeTests

open TwoStage.Engine
open Xunit

let private meanOf estimator regime trial =
    Fit.create estimator trial |> ok |> Fit.estimate regime Estimand.Mean |> ok

let private through (options: (string * string) list) outcome =
    options
    |> List.fold (fun patient (gate, option) -> Patient.through gate option 0.0 patient) (Patient.measured outcome)

let private threeStages =
    [ through [] 1.0
      through [ "second", "B1" ] 2.0
      through [ "second", "B1"; "third", "C1" ] 4.0
      through [ "second", "B1"; "third", "C2" ] 8.0
      through [ "second", "B1"; "third", "C2" ] 10.0
      through [ "second", "B2"; "third", "C3" ] 20.0
      through [ "second", "B2"; "third", "C4" ] 30.0 ]

[<Fact>]
let ``third options that depend on the second treatment have their own shares`` () =
    let trial = Trial.ofPatients [ Gate.estimated "second"; Gate.estimated "third" ] threeStages |> ok
    Assert.Equal<string>([ "all/B1/C1"; "all/B1/C2"; "all/B2/C3"; "all/B2/C4" ], trial.Regimes)
    Assert.Equal(3, trial.Stages)
    // Six of seven are randomized; after B1, three of four go on, and C2's mean is 9.
    same ((1.0 + 6.0 * (2.0 + 3.0 * 9.0) / 4.0) / 7.0) (meanOf Estimators.pa "all/B1/C2" trial).Value
    same ((1.0 + 6.0 * 30.0) / 7.0) (meanOf Estimators.pa "all/B2/C4" trial).Value

[<Fact>]
let ``the narrowest key gives a probability`` () =
    let third = Gate.known "third" [ "C1", 0.5; "C2", 0.5; "B1/C1", 0.25; "B1/C2", 0.75; "C3", 0.5; "C4", 0.5 ]
    let trial = Trial.ofPatients [ Gate.equal "second" [ "B1"; "B2" ]; third ] threeStages |> ok
    same ((1.0 + 2.0 * 2.0 + 8.0 * 4.0) / 7.0) (meanOf Estimators.ipmw "all/B1/C1" trial).Value

[<Fact>]
let ``a declared option keeps its share though nobody took it`` () =
    let trial =
        Trial.ofPatients
            [ Gate.equal "second" [ "a"; "b"; "c" ] ]
            [ through [ "second", "a" ] 5.0; through [ "second", "b" ] 7.0 ]
        |> ok

    same (3.0 * 5.0 / 2.0) (meanOf Estimators.ipmw "all/a" trial).Value
    Assert.Contains(trial.Notes, fun note -> note.Code = "option-unused" && note.Message.Contains "had c")

[<Fact>]
let ``shares are taken within strata, and a stratum without an option is refused by name`` () =
    let patient (stratum, option, outcome) =
        through [ "second", option ] outcome |> Patient.inProbabilityStratum stratum

    let patients =
        List.map patient [ "high", "b", 0.0; "high", "a", 1.0; "high", "a", 3.0; "low", "a", 10.0; "low", "b", 0.0 ]

    let build = Trial.ofPatients [ Gate.estimated "second" ]
    same ((3.0 * 2.0 + 2.0 * 10.0) / 5.0) (meanOf Estimators.pa "all/a" (build patients |> ok)).Value
    Assert.Contains("stratum 'high' had 'b'", (faultsOf (build patients.Tail)).Head.Message)

[<Fact>]
let ``degrees of freedom are the rank of the regimes' weights`` () =
    forTrialsOf TwoStage.Laws.Generators.trees 60 (fun _ trial ->
        for regimes in Regime.all 100.0 trial |> Array.groupBy _.Arm.Index |> Array.map snd do
            let weights = regimes |> Array.map Regime.weights
            let rank = (Spectrum.axes (weights |> Array.map (fun a -> Array.map (Vector.dot a) weights))).Length
            Assert.Equal(rank - 1, Wald.freedom (regimes |> Array.map _.Weights)))

[<Fact>]
let ``every group in the picture of a design is the sum of its parts`` () =
    let rec check (node: Results.DesignNode) =
        if node.Children.Count > 0 then
            Assert.Equal(
                (node.Patients, node.Deaths),
                (node.Children |> Seq.sumBy _.Patients, node.Children |> Seq.sumBy _.Deaths)
            )

            Seq.iter check node.Children

    forTrials 80 (fun _ trial ->
        let arms = Results.Understood.design trial
        Assert.Equal(trial.Size, arms |> Seq.sumBy _.Patients)
        Seq.iter check arms)

[<Fact>]
let ``pa with missing outcomes is the sum over responses of their share times the mean seen`` () =
    let trial =
        Records.empty
        |> Records.add Column.response [| nan; 1.0; 1.0; 1.0; 0.0; 0.0; 0.0; 0.0; 0.0 |]
        |> Records.add (Column.treatment 2) [| null; null; null; null; "a"; "a"; "a"; "b"; "b" |]
        |> Records.add Column.outcome [| nan; 10.0; 14.0; nan; 1.0; 3.0; nan; 7.0; nan |]
        |> Trial.ofRecords Design.standard
        |> ok

    same ((3.0 * 12.0 + 5.0 * 2.0) / 8.0) (meanOf Estimators.pa "all/a" trial).Value
    same ((3.0 * 12.0 + 5.0 * 7.0) / 8.0) (meanOf Estimators.pa "all/b" trial).Value
    Assert.Contains(trial.Notes, fun note -> note.Code = "outcomes-missing" && note.Message.Contains "4 of 9")
