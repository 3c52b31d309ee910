/// The analyses that a protocol asks for, each against the same thing done another way.
module TwoStage.Engine.Tests.ProtocolTests

open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private atTwo = Settings.withTimes [ 2.0 ] Settings.defaults

let private recordsOf (case: Case) =
    Records.ofPatients case.Gates case.Patients

let private halves (case: Case) =
    [| for p in case.Sketches -> if p.Covariates["x"] % 0.2 < 0.1 then "u" else "v" |]

let private only (keep: Sketch -> string -> bool) (case: Case) =
    case.With
        [ for p, half in Seq.zip case.Sketches (halves case) do
              if keep p half then
                  p ]

let private sameReadings (expected: Rows) (actual: Rows) =
    let readings (rows: Rows) =
        List.map (fun (row: EstimateRow) -> row.Reading) rows.Estimates

    Assert.Equal(expected.Estimates.Length, actual.Estimates.Length)

    for a, b in List.zip (readings expected) (readings actual) do
        near 1e-7 (defaultArg a.Value -1.0) (defaultArg b.Value -1.0)
        near 1e-6 (defaultArg a.Error -1.0) (defaultArg b.Error -1.0)

[<Fact>]
let ``comparing the arms is the analysis with no gates`` () =
    forTrialsOf (Generators.trialsWith [ Gate.estimated "second"; Gate.estimated "third" ]) 60 (fun case trial ->
        if trial.Arms.Length > 1 then
            let plain =
                Trial.ofPatients [] [ for p in case.Sketches -> Sketch.toPatient { p with Crossings = [] } ] |> ok

            let arms = recordsOf case |> Trial.ofRecords (Design.comparingArms Design.standard) |> ok
            Assert.Equal((analyze atTwo plain).Rows, (analyze atTwo arms).Rows))

[<Fact>]
let ``comparing second treatments starts time and cost again at the gate`` () =
    forAll 60 (Generators.withAccruals (Generators.trialsWith [ Gate.estimated "second" ])) (fun case ->
        let restarted =
            [ for p in case.Sketches do
                  for _, option, gate in p.Crossings do
                      let since (start, stop, amount) =
                          if start >= gate then Some(start - gate, stop - gate, amount)
                          elif stop > gate then Some(0.0, stop - gate, amount * (stop - gate) / (stop - start))
                          else None

                      Sketch.toPatient
                          { p with
                              Arm = option
                              Time = p.Time - gate
                              Crossings = []
                              Accruals = (0.0, 0.0, 0.0) :: List.choose since p.Accruals } ]

        let design = Design.withDiscount 0.2 1.0 Design.standard

        match recordsOf case |> Trial.ofRecords (Design.comparingSecondTreatments design) with
        | Ok second when second.DefaultHorizon > 0.0 ->
            let settings =
                atTwo
                |> Settings.withHorizon second.DefaultHorizon
                |> Settings.withEstimators [ Estimators.zhaoTian ]

            sameReadings
                (analyze settings (Records.ofPatients [] restarted |> Trial.ofRecords design |> ok)).Rows
                (analyze settings second).Rows

            true
        | _ -> false)

[<Fact>]
let ``a stratified score is the sum of each stratum's, patient by patient`` () =
    let known = Gate.withEveryOption (Gate.known "second" [ "a", 0.625; "b", 0.375 ])

    forAll 60 (Generators.trialsWith [ known ]) (fun case ->
        let scoreOf (trial: Trial) =
            (LogRank.scores 1 (Pooled.create 1 trial))[0]

        let whole = recordsOf case |> Records.add Column.stratum (halves case) |> Trial.ofRecords Design.standard |> ok
        let parts = [ "u"; "v" ] |> List.choose (fun name -> Outputs.build (only (fun _ half -> half = name) case))
        let applies = whole.Regimes.Length > 1 && parts |> List.forall (fun part -> part.Regimes = whole.Regimes)

        if applies then
            near 1e-9 (parts |> List.sumBy (scoreOf >> _.Value)) (scoreOf whole).Value

            Seq.iter2
                (near 1e-9)
                (parts |> Seq.collect (scoreOf >> _.Influence) |> Seq.sort)
                (Seq.sort (scoreOf whole).Influence)

        applies)

[<Fact>]
let ``a subgroup's results are those of its patients alone`` () =
    forAll 60 Generators.trials (fun case ->
        match recordsOf case |> Records.add Column.subgroup (halves case) |> Trial.ofRecords Design.standard with
        | Ok trial when trial.DefaultHorizon > 0.0 ->
            for level in (analyze atTwo trial).Subgroups do
                let alone, horizon =
                    (Outputs.build (only (fun _ half -> half = level.Name) case)).Value, level.Fits[0].Horizon

                if horizon > 0.0 && horizon <= alone.DefaultHorizon then
                    sameReadings
                        (analyze (atTwo |> Settings.withHorizon horizon |> Settings.withQuantiles []) alone).Rows
                        level.Rows

            true
        | _ -> false)

[<Fact>]
let ``without tied deaths Efron's hazard ratio is Breslow's`` () =
    let pooled = Pooled.create 1 (prognostic 120)

    let ratio settings =
        HazardRatios.logRatio settings pooled (2, 1) |> ok

    sameEstimate (ratio Settings.defaults) (ratio (Settings.withEfronTies Settings.defaults))

[<Fact>]
let ``a reference turns the contrasts round, and is adjusted for less`` () =
    let trial = prognostic 200

    let all, few =
        (analyze Settings.defaults trial).Rows, (analyze (Settings.withReference "a2/b2" Settings.defaults) trial).Rows

    Assert.All(few.Contrasts, fun row -> Assert.Equal("A2/B2", row.Versus))

    for row in few.Contrasts |> List.filter _.Measure.IsHazardRatio do
        let turned =
            all.Contrasts
            |> List.find (fun other ->
                (other.Group, other.Versus, other.Measure) = (row.Versus, row.Group, row.Measure))

        near 1e-7 1.0 (row.Reading.Value.Value * turned.Reading.Value.Value)
        near 1e-7 turned.P.Value row.P.Value
        Assert.InRange(row.Adjusted.Value, row.P.Value, turned.Adjusted.Value)

[<Fact>]
let ``a margin at the confidence limit has a one-sided p-value of 2.5 per cent`` () =
    let trial =
        Scenario.simulate 80 1 Scenarios.prognostic
        |> ok
        |> Trial.ofRecords (Design.comparingArms Design.standard)
        |> ok

    let against = Settings.withReference "A1" (Settings.withTimes [ 0.5 ] Settings.defaults)

    let test margin =
        (analyze (Settings.withMargin margin against) trial).NonInferiority |> List.exactlyOne

    for create, loose in [ Margin.ofMean, 9.0; Margin.ofSurvival, 0.9; Margin.ofHazardRatio, 9.0; Margin.ofRatio, 0.1 ] do
        Assert.True (test (create loose)).Shown
        near 1e-6 0.025 (test (create (abs (test (create loose)).Limit.Value))).P.Value

[<Fact>]
let ``the adjusted log-rank test does not depend on a covariate's units`` () =
    let statistic (case: Case) =
        Outputs.build case
        |> Option.bind (fun trial ->
            (analyze Settings.defaults trial).Rows.Tests |> List.tryFind _.Test.IsAdjustedLogRank)
        |> Option.bind _.Statistic

    forAll 40 Generators.trials (fun case ->
        statistic case
        |> Option.map (fun before -> near 1e-5 before (statistic (Invariance.covariateScale.Apply case)).Value)
        |> Option.isSome)
