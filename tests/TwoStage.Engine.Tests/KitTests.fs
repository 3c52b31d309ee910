/// The kit's parts against their literal sums, and their influence against finite differences.
module TwoStage.Engine.Tests.KitTests

open System
open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private x regime = snd (Regime.covariates regime).Head

let private read (path: Regime -> Process) =
    Estimator.create "part" (fun regime estimand ->
        match estimand with
        | Estimand.Survival time -> Process.at time (path regime)
        | Estimand.Mean -> Integral.area (path regime))

let private integral (over: Integrand -> Regime -> Estimate) (integrand: Regime -> Integrand) =
    Estimator.create "part" (fun regime _ -> over (integrand regime) regime)

let private predictable regime =
    Integrand.ofPatients (x regime) * Integrand.ofTime (fun time -> 1.0 + time)
    - Integrand.ofSpells (fun spell -> spell.Start)
    + Integrand.constant 0.5

/// Each is unchanged when every patient is repeated, as a finite difference needs.
let private parts =
    Map
        [ "instants",
          read (fun regime -> Process.atRiskOf (x regime) regime / Process.atRisk regime + 2.0 * Process.hazard regime)
          "martingale",
          read (fun regime -> Process.cumulative (Process.martingale (x regime) regime / Process.atRisk regime))
          "incidence",
          read (fun regime ->
              Process.cumulative (
                  Process.justBefore (Process.kaplanMeier regime) * Process.deathsOf (x regime) regime
                  / Process.atRisk regime
              ))
          "products",
          read (fun regime ->
              let sum = Process.cumulative (Process.hazard regime * Process.ofTime (fun time -> exp -time) regime)
              Process.productLimit (0.1 * sum * sum) * (1.0 - sum) + Process.map sin cos (sum - 1.0))
          "gates", integral Integral.atGates predictable
          "censoring", integral Integral.overCensoring predictable ]

let names: obj[] seq = seq { for name in parts.Keys -> [| name |] }

[<Theory; MemberData(nameof names)>]
let ``a part's influence is the finite difference`` (name: string) =
    Law.check 1 40 parts[name] Laws.finiteDifference |> ok

[<Fact>]
let ``an integral over gates averages to exactly zero`` () =
    Law.check 1 60 parts["gates"] Laws.meanZero |> ok

[<Fact>]
let ``the one-sweep hazard and Kaplan-Meier curve are those of their parts`` () =
    forTrials 60 (fun _ trial ->
        for regime in regimesOf trial do
            let plain = Process.productLimit (Process.deaths regime / Process.atRisk regime)

            for tuned in [ Process.kaplanMeier regime; Process.productLimit (Process.hazard regime) ] do
                sameEstimate (Process.at 2.0 plain) (Process.at 2.0 tuned)
                sameEstimate (Integral.area plain) (Integral.area tuned))

[<Fact>]
let ``integrals over censoring and gates equal their definitions`` () =
    forTrials 60 (fun _ trial ->
        for regime in regimesOf trial do
            let u, w, n, spells = Regime.times regime, Regime.censoringWeights regime, regime.Size, Spell.all regime
            let censored i c = u[i] = c && w[i] = 0.0
            let times = Loop.gather u (Loop.where n (fun i -> w[i] = 0.0)) |> Array.distinct

            let hazard c =
                float (Loop.count n (fun i -> censored i c))
                / float (Loop.count n (fun i -> censored i c || u[i] > c))

            let before time =
                times |> Array.fold (fun k c -> if c < time then k * (1.0 - hazard c) else k) 1.0

            let value i start time =
                (x regime)[i] * (1.0 + time) - start + 0.5

            let term i c =
                let start = (spells |> Array.findBack (fun spell -> spell.Patient = i && spell.Start <= c)).Start

                let martingale =
                    if censored i c then 1.0 / before c
                    elif u[i] > c then -hazard c / (before c * (1.0 - hazard c))
                    else 0.0

                martingale * (Regime.weightsAt c regime)[i] * value i start c

            near
                1e-9
                (Loop.sumOf n (fun i -> Array.sumBy (term i) times) / float n)
                (Integral.overCensoring (predictable regime) regime).Value

            // With v = K(G-), each patient's sum over gates telescopes to Q - 1.
            let telescoped = Integral.atGates (Integrand.ofTime before) regime
            near 1e-9 (Array.average (Regime.weights regime) - 1.0) telescoped.Value)

[<Fact>]
let ``augmenting by the survivors' mean gives the influence that runs through the censoring curve`` () =
    forTrialsOf (Generators.trialsWith []) 60 (fun _ trial ->
        for regime in regimesOf trial do
            let h, known = Regime.outcome Estimand.Mean regime, Regime.withKnownCensoring regime

            if
                Array.last (Regime.censoringWeights regime) > 0.0
                && Array.forall ((<) 0.0) regime.KaplanMeier.Inverses
            then
                sameEstimate
                    (Regime.mean h regime)
                    (Regime.mean h known + Integral.overCensoring (Integrand.meanOfSurvivors h) known))

/// At times 1, 2 and 4 the risk sets hold 4, 3 and 1, and survival just before is 1, 3/4 and 1/2.
[<Fact>]
let ``deaths from a cause give its cumulative incidence`` () =
    let patients =
        [ Patient.diedOf "relapse" 1.0
          Patient.diedOf "toxicity" 2.0
          Patient.censored 3.0
          Patient.diedOf "relapse" 4.0 ]

    let regime = (Trial.ofPatients [] patients |> ok |> Regime.all 4.0)[0]
    let survival = Process.kaplanMeier regime

    let incidence cause time =
        Integral.upTo time (Process.justBefore survival * Process.deathsFrom cause regime / Process.atRisk regime)

    same 0.75 (incidence "relapse" 4.0).Value
    sameEstimate (1.0 - Process.at 2.0 survival) (incidence "relapse" 2.0 + incidence "toxicity" 2.0)

    Assert.Contains(
        "relapse, toxicity",
        Assert.Throws<ArgumentException>(fun () -> incidence "other" 1.0 |> ignore).Message
    )

[<Fact>]
let ``a spell shows a covariate only once its gate is passed`` () =
    let patient =
        Patient.died 2.0
        |> Patient.through "second" "a" 1.0
        |> Patient.withCovariateAt "second" "marker" 7.0

    let regime = (Trial.ofPatients [ Gate.estimated "second" ] [ patient ] |> ok |> Regime.all 2.0)[0]

    Assert.Equal<string option * float option>(
        [ None, None; Some "second", Some 7.0 ],
        [ for spell in Spell.all regime -> spell.Gate, spell.Covariate "marker" ]
    )

[<Fact>]
let ``parts of different trials or regimes, or of the wrong length, are refused`` () =
    let regimes = Regime.all 1.0 (prognostic 60)
    let fitted = Prediction.atRisk regimes[0] Estimand.Mean

    for misuse in
        [ fun () -> Process.deaths regimes[0] / Process.atRisk (Regime.all 1.0 (prognostic 60)).[1] |> ignore
          fun () -> Integral.overCensoring fitted regimes[2] |> ignore
          fun () -> Process.deathsOf [| 1.0 |] regimes[0] |> ignore
          fun () -> Process.justBefore (Process.atRisk regimes[0]) |> ignore ] do
        Assert.Throws<ArgumentException> misuse |> ignore

[<Fact>]
let ``a weight with no value or no slope at the start does no harm`` () =
    let regime = (Regime.all 1.0 (prognostic 100))[0]

    let total weight =
        Integral.upTo 1.0 (weight * Process.hazard regime)

    let fallen = 1.0 - Process.justBefore (Process.kaplanMeier regime)

    sameEstimate
        (total (Process.ofTime (fun time -> if time = 0.0 then 0.0 else log time) regime))
        (total (Process.ofTime log regime))

    let root = Process.map sqrt (fun value -> 0.5 / sqrt value) fallen
    sameEstimate (total fallen) (total (root * root))

[<Fact>]
let ``what the kit cannot know is refused or noted`` () =
    let regime = (Regime.all 1.0 (prognostic 60))[0]
    let measured = (Trial.ofPatients [] [ Patient.measured 1.0 ] |> ok |> Regime.all 0.0)[0]
    let short = (oneStage [ "A", 1.0, true; "A", 2.0, false ] |> Regime.all 2.0)[0]
    Assert.Equal("beyond-follow-up", (Process.at 50.0 (Process.kaplanMeier short)).Notes.Head.Code)

    for misuse in
        [ fun () -> Regime.outcome (Estimand.Survival 1.5) regime |> ignore
          fun () -> Process.at nan (Process.hazard regime) |> ignore
          fun () -> Process.hazard measured |> ignore
          fun () -> (Spell.all regime).[0].Covariate "misspelt" |> ignore
          fun () -> Integral.atGates (Integrand.riskSetMean (Integrand.constant 1.0)) regime |> ignore ] do
        Assert.Throws<ArgumentException> misuse |> ignore
