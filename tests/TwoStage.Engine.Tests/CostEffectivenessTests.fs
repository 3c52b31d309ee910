module TwoStage.Engine.Tests.CostEffectivenessTests

open FsCheck.FSharp
open MathNet.Numerics.Distributions
open TwoStage.Engine
open Xunit

let private settings = Settings.defaults |> Settings.withHorizon 1.5
let private sandwich = Design.standard |> Design.withSandwichInference
let private utilities = Design.withUtilities [ "well", 0.9; "ill", 0.5 ]

let private records size seed =
    Scenario.simulate size seed Scenarios.costEffectiveness |> ok

let private appraise design willingness records =
    Trial.ofRecords (design |> utilities |> Design.forCostEffectiveness) records
    |> ok
    |> CostEffectiveness.run willingness settings
    |> ok

/// The second route: two separate analyses, combined by the public algebra.
let private gaps design (records: Records) (group: string) (versus: string) =
    let gap design =
        let fit = Trial.ofRecords design records |> ok |> Fit.upTo 1.5 Estimators.zhaoTian |> ok
        ok (Fit.estimate group Estimand.Mean fit) - ok (Fit.estimate versus Estimand.Mean fit)

    gap (design |> Design.withOutcome OutcomeKind.cost),
    gap (design |> utilities |> Design.withOutcome OutcomeKind.quality)

[<Fact>]
let ``net benefit and acceptability are those of separate analyses of cost and quality`` () =
    let design, data = sandwich |> Design.withDiscount 0.03 1.0, records 200 1
    let at = (appraise design [ 40000.0 ] data).Valuations[0]

    for row, chance in Seq.zip at.Contrasts at.Acceptabilities do
        let cost, effect = gaps design data row.Group row.Versus
        let benefit = 40000.0 * effect - cost
        near 1e-9 benefit.Value row.Estimate.Value.Value
        near 1e-9 benefit.StandardError row.Estimate.StandardError.Value
        near 1e-9 (Normal.CDF(0.0, 1.0, benefit.Value / benefit.StandardError)) chance.Value

[<Fact>]
let ``Fieller's set is bounded by the roots of his quadratic, in each of its shapes`` () =
    let shapes =
        [ for seed in 1..6 do
              let data = records 200 seed

              for ratio in (appraise sandwich [] data).Ratios do
                  let cost, effect = gaps sandwich data ratio.Group ratio.Versus

                  let term (x: Estimate) (y: Estimate) =
                      x.Value * y.Value - pown (Normal.InvCDF(0.0, 1.0, 0.975)) 2 * Estimate.covariance x y

                  let a, b, c = term effect effect, term cost effect, term cost cost

                  Assert.Equal(
                      (if a > 0.0 then "interval"
                       elif b * b > a * c then "two-rays"
                       else "whole-line"),
                      ratio.Shape
                  )

                  for first, second in Option.toList (Option.orElse ratio.Interval ratio.Excluded) do
                      near 1e-6 (b / a - sqrt (b * b - a * c) / abs a) first
                      near 1e-6 (b / a + sqrt (b * b - a * c) / abs a) second

                  ratio.Shape ]

    Assert.Equal(3, (List.distinct shapes).Length)

[<Fact>]
let ``at a calibrated limit of the ratio the net benefit is just significant`` () =
    let data = records 1000 1

    let limits =
        [ for ratio in (appraise Design.standard [] data).Ratios do
              for _, upper in Option.toList ratio.Interval do
                  if upper > 0.0 then
                      ratio, upper ]

    Assert.NotEmpty limits

    for ratio, upper in limits do
        let row =
            (appraise Design.standard [ upper ] data).Valuations[0].Contrasts
            |> Seq.find (fun row -> (row.Group, row.Versus) = (ratio.Group, ratio.Versus))

        near 1e-6 0.05 row.PValue.Value

[<Fact>]
let ``of two groups, the chance of being best and the value of information have closed forms`` () =
    let at = (appraise (Design.comparingArms sandwich) [ 30000.0 ] (records 200 1)).Valuations[0]
    let error = at.Contrasts[0].Estimate.StandardError.Value
    let z = abs at.Contrasts[0].Estimate.Value.Value / error
    near 1e-3 at.Acceptabilities[0].Value at.ChancesOfBest[1]
    near 2e-3 (Normal.PDF(0.0, 1.0, z) - z * Normal.CDF(0.0, 1.0, -z)) (at.ValueOfInformation / error)

[<Fact>]
let ``the frontier is that worked by hand`` () =
    Assert.Equal<int * Rank>(
        [| 0, Rank.Efficient None
           1, Rank.ExtendedlyDominated(0, 2)
           2, Rank.Efficient(Some 0)
           3, Rank.Dominated 2
           4, Rank.Efficient(Some 2) |],
        Frontier.ranks [| 0.0; 15.0; 20.0; 25.0; 60.0 |] [| 1.0; 2.0; 3.0; 2.5; 4.0 |]
    )

[<Fact>]
let ``a regime is on the frontier just if it is the best at some willingness to pay`` () =
    forAll 300 (Gen.zip (Gen.choose (0, 6)) (Gen.choose (0, 4)) |> Gen.arrayOfLength 5) (fun points ->
        let costs, effects = Array.map (fst >> float) points, Array.map (snd >> float) points

        for r, rank in Frontier.ranks costs effects do
            let isBest (twelfths: int) =
                let benefit (cost, effect) = twelfths * effect - 12 * cost
                points |> Array.forall (fun other -> benefit other <= benefit points[r])

            Assert.Equal(List.exists isBest [ 1..80 ], rank.IsEfficient)

        true)

[<Fact>]
let ``without states the effect is discounted life, in years`` () =
    let patient arm days =
        Patient.died days |> Patient.inArm arm |> Patient.accruing 0.0 days 100.0

    let trial = Records.ofPatients [] [ patient "a" 100.0; patient "a" 300.0; patient "b" 200.0; patient "b" 600.0 ]
    let design = Design.standard |> Design.forCostEffectiveness |> Design.withDiscount 0.1 200.0
    let result = Trial.ofRecords design trial |> ok |> CostEffectiveness.run [] Settings.defaults |> ok
    let years time = (1.0 - 1.1 ** -time) / log 1.1
    same ((years 1.0 + years 3.0 - years 0.5 - years 1.5) / 2.0) result.Ratios[0].ExtraEffect

[<Fact>]
let ``a trial of costs alone is refused`` () =
    let trial = Trial.ofRecords Design.standard (records 50 1) |> ok
    Assert.Equal("endpoint", (faultsOf (CostEffectiveness.run [] settings trial)).Head.Field)
