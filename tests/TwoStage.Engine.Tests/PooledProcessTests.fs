/// Processes of several regimes, against literal sums and finite differences; and one interval for one number.
module TwoStage.Engine.Tests.PooledProcessTests

open NewEstimator
open TwoStage.Engine
open Xunit

let private designs =
    Map
        [ "two stages", lazy (prognostic 80)
          "a propensity", lazy (simulated Scenarios.prognostic (Design.withPropensity Design.standard) [] 80 1)
          "three stages", lazy (simulated Scenarios.threeStage Design.standard [] 120 1) ]

let names: obj[] seq = designs.Keys |> Seq.map (fun name -> [| name |])

[<Theory; MemberData(nameof names)>]
let ``the influence of what several regimes make is the finite difference`` (name: string) =
    let trial = designs[name].Value

    let formulas: (Regime list -> Estimate) list =
        [ fun regimes -> (FlemingHarrington.scores 1.0 regimes).Head / Regime.count regimes.Head
          fun regimes -> WinRatio.ratio regimes.Head (List.last regimes)
          fun regimes -> WinRatio.ratio regimes[0] regimes[1]
          fun regimes ->
              Integral.area (
                  Process.kaplanMeier regimes.Head * exp -(Process.cumulative (Process.hazard (List.last regimes)))
              )
          fun regimes ->
              Regression.linear Regime.times [ "x", (fun own -> snd (Regime.covariates own).Head) ] regimes
              |> ok
              |> List.last
              |> snd ]

    for formula in formulas do
        trial |> isDerivative (Regime.all 0.8 >> List.ofArray >> formula)

[<Fact>]
let ``a running sum or product is the same function of time on the pooled scale`` () =
    forTrials 60 (fun _ trial ->
        let regimes = regimesOf trial
        let a, b = regimes[0], Array.last regimes

        let paths =
            [ Process.kaplanMeier
              Process.atRisk >> Process.cumulative
              fun regime -> Process.productLimit (0.1 * Process.ofTime cos regime + Process.hazard regime) ]

        for path in paths do
            for time in [ 0.0; 0.7; 2.0 ] do
                sameEstimate
                    (Process.at time (path a) - 2.0 * Process.at time (path b))
                    (Process.at time (path a - 2.0 * path b)))

[<Fact>]
let ``on any design, weighted scores add up to zero, and equal the pair's tuned score without a weight`` () =
    forTrials 60 (fun _ trial ->
        let regimes = List.ofArray (regimesOf trial)
        let total = FlemingHarrington.scores 1.0 regimes |> List.reduce (+)
        List.iter (near 1e-9 0.0) [ total.Value; total.StandardError ]

        if regimes.Length > 1 then
            let pooled, pair = Pooled.create 1 trial, (regimes.Length - 1, 0)
            let cohort = CoxScore.cohort pooled pair
            let influence = Array.zeroCreate cohort.Size
            let tuned = Estimate(fst (CoxScore.ofPair pooled pair 1.0 influence), cohort, influence, [])
            sameEstimate tuned (FlemingHarrington.scores 0.0 [ List.last regimes; regimes.Head ]).Head)

[<Fact>]
let ``without censoring, the win ratio counts the pairs of patients`` () =
    let first, second = [ 1.0; 2.0; 2.0; 5.0; 7.0 ], [ 2.0; 3.0; 4.0; 7.0; 8.0; 9.0 ]
    let trial = oneStage ([ for time in first -> "a", time, true ] @ [ for time in second -> "b", time, true ])

    let count wins =
        List.allPairs first second |> List.filter wins |> List.length |> float

    let regimes = Regime.all 6.0 trial

    same
        (count (fun (a, b) -> a > b && b <= 6.0) / count (fun (a, b) -> b > a && a <= 6.0))
        (WinRatio.ratio regimes[0] regimes[1]).Value

[<Fact>]
let ``survival and its mean have the fit's interval and test, by any route`` () =
    let alike (expected: Estimate) (actual: Estimate) =
        let limits (own: Estimate) =
            own.Interval 0.95 |> Option.toList |> List.collect (fun (low, high) -> [ low; high ])

        List.iter2
            (near 1e-7)
            (limits expected @ Option.toList expected.PValue)
            (limits actual @ Option.toList actual.PValue)

    let routes: (Regime -> Estimand -> Estimate) list =
        [ Estimator.formula Estimators.wkm
          for curve in
              [ Process.kaplanMeier
                (fun regime -> Process.productLimit (Process.deaths regime / Process.atRisk regime)) ] do
              fun regime estimand ->
                  match estimand with
                  | Estimand.Survival time -> Process.at time (curve regime)
                  | Estimand.Mean -> Integral.area (curve regime) ]

    let sandwich = simulated Scenarios.prognostic (Design.withSandwichInference Design.standard) [] 60 1
    let classical = simulated Scenarios.prognostic (Design.comparingArms Design.standard) [] 30 1

    for trial in [ prognostic 60; sandwich; classical ] do
        let fit, regimes = Fit.upTo 0.8 Estimators.wkm trial |> ok, Regime.all 0.8 trial

        for route, estimand in List.allPairs routes [ Estimand.Survival 0.0; Estimand.Survival 0.3; Estimand.Mean ] do
            let fitted (regime: Regime) =
                Fit.estimate regime.Label estimand fit |> ok

            alike (fitted regimes[0]) (route regimes[0] estimand)
            alike (fitted regimes[1] - fitted regimes[0]) (route regimes[1] estimand - route regimes[0] estimand)
