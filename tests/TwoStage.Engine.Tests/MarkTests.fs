module TwoStage.Engine.Tests.MarkTests

open FsCheck.FSharp
open TwoStage.Engine
open TwoStage.Laws
open Xunit

let private rows (groups: int) =
    gen {
        let! tied = Gen.elements [ true; false ]
        let time = if tied then Gen.choose (1, 12) |> Gen.map float else Generators.fraction |> Gen.map ((+) 0.01)

        let! patients =
            Gen.listOfLength
                (14 * groups)
                (Gen.zip3 time (Gen.elements [ true; true; true; false ]) Generators.fraction)

        return patients |> List.mapi (fun k (time, died, mark) -> string (k % groups), time, died, mark)
    }

let private cases groups =
    Gen.zip (Gen.elements [ RankWeight.LogRank; RankWeight.Gehan ]) (rows groups)

let private trialOf rows =
    oneStage [ for group, time, died, _ in rows -> group, time, died ]

let private marksOf rows = [| for _, _, _, mark in rows -> mark |]

let private samplesOf rows =
    MarkStatistics.samples (trialOf rows) (marksOf rows)

let private run weight shifts rows =
    MarkStatistics.run
        System.Threading.CancellationToken.None
        weight
        0.95
        shifts
        (Trials.assemble 1 { (trialOf rows).Data with Marks = Some(marksOf rows) } |> ok)
    |> ok

let private statistic weight shifts rows =
    defaultArg (run weight shifts rows).Rows.Tests.Head.Statistic -99.0

/// The literal scores of every group, as in `MarkScores.scores`.
let private literal (weight: RankWeight) (samples: Sample[]) (shifts: float[]) =
    let all =
        [ for g, sample in Array.indexed samples do
              for i in 0 .. sample.Size - 1 -> g, sample.LogTime[i] + shifts[g], sample.Died[i], sample.Mark[i] ]

    [| for power in 0..1 do
           for group in 0 .. samples.Length - 1 ->
               all
               |> List.sumBy (fun (own, time, died, mark) ->
                   let atRisk =
                       [ for g, other, _, _ in all do
                             if other >= time - 1e-10 then
                                 (if g = group then 1.0 else 0.0) ]

                   let scale =
                       if not died then 0.0
                       elif weight.IsGehan then float atRisk.Length
                       else 1.0

                   scale * pown mark power * ((if own = group then 1.0 else 0.0) - List.average atRisk)) |]

[<Fact>]
let ``the one-sweep scores equal their literal sums`` () =
    forAll 60 (Gen.zip (cases 3) (Gen.elements [ 0.0; log 2.0; -0.3 ])) (fun ((weight, rows), shift) ->
        let shifts = [| 0.0; shift; -shift |]

        Array.iter2
            (near 1e-9)
            (literal weight (samplesOf rows) shifts)
            (MarkScores.scores weight (samplesOf rows) shifts)

        true)

[<Fact>]
let ``the time unit, the row order and the marks of the censored do not matter`` () =
    forAll 60 (Gen.oneof [ cases 2; cases 3 ]) (fun (weight, rows) ->
        let changed =
            [ for group, time, died, mark in List.rev rows -> group, 30.4 * time, died, (if died then mark else nan) ]

        for shifts in [ None; Some(Array.create (rows.Length / 14 - 1) 0.2) ] do
            near 1e-6 (statistic weight shifts rows) (statistic weight shifts changed)

        statistic weight None rows >= 0.0)

[<Fact>]
let ``the search finds what a walk over every step finds`` () =
    forAll 40 (cases 2) (fun (weight, rows) ->
        let samples = samplesOf rows

        let crossings =
            [| for x in samples[0].LogTime do
                   for y in samples[1].LogTime -> x - y |]
            |> Array.sort

        let edges =
            crossings
            |> Array.pairwise
            |> Array.filter (fun (a, b) -> b - a > 1e-9)
            |> Array.map snd
            |> Array.append [| crossings[0] |]

        let inside step =
            if step = 0 then edges[0] - 1.0 else edges[step - 1] + 5e-10

        let scores = Array.init (edges.Length + 1) (fun step -> literal weight samples [| 0.0; inside step |])
        let turn = scores |> Array.findIndex (fun score -> score[0] >= -1e-9)
        let result = run weight None rows

        match result.Rows.Tests.Head.Statistic with
        | Some psi ->
            let covariance = MarkScores.covariance weight samples [| 0.0; inside turn |]

            let form step =
                ScoreForm(covariance).Value scores[step]

            let start = min (form (turn - 1)) (form turn)

            let run steps =
                steps |> List.takeWhile (fun step -> pown (scores[step][0]) 2 / covariance[0][0] <= start)

            near 1e-9 edges[turn - 1] result.Shifts[1]

            near
                1e-8
                (List.min (start :: List.map form (run [ turn - 1 .. -1 .. 0 ] @ run [ turn .. edges.Length ])))
                psi

            true
        | None -> false)

[<Fact>]
let ``with two groups the k-group form is Theorem 1's, and its search ends where the exact one does`` () =
    for seed in 1..5 do
        let trial = simulated Scenarios.huangLovato Design.standard [ "eta", "0.05"; "association", "5" ] 2000 seed

        let samples, weight = MarkStatistics.samples trial trial.Data.Marks.Value, RankWeight.LogRank

        let shifts = (ShiftSearch.estimate weight samples).Value
        let v, xi = MarkScores.covariance weight samples shifts, MarkScores.scores weight samples shifts

        same
            ((xi[2] - v[0][2] / v[0][0] * xi[0]) / sqrt (v[2][2] - v[0][2] * v[0][2] / v[0][0]))
            ((ScoreForm(v).Standardized xi)[1])

        let general =
            ShiftSearch.descend
                (ShiftSearch.stride samples)
                shifts
                (MarkScores.scores weight samples >> ScoreForm(v).Value)

        near 0.01 (ShiftSearch.psi weight samples shifts v) general

[<Fact>]
let ``the result names the group with the higher marks`` () =
    let rows = [ for k in 1..40 -> string (k % 2), float k, true, float (k % 2 * 10 + k % 7) ]
    Assert.Equal(Some("1", "0"), (run RankWeight.LogRank None rows).Extremes)

[<Fact>]
let ``crossing curves are flagged`` () =
    let rows =
        [ for k in 1..200 do
              yield! [ "0", exp (float k / 200.0), true, float (k % 7); "1", exp (float k / 20.0), true, float (k % 5) ] ]

    Assert.Contains((run RankWeight.LogRank None rows).Rows.Notes, fun (_, note) -> note.Code = "poor-calibration")

[<Theory; InlineData "no-variance"; InlineData "few-events"; InlineData "no-overlap">]
let ``a test that cannot be made is absent, with its reason`` (code: string) =
    let rows =
        [ for k in 1..20 ->
              string (k % 2),
              float k,
              code <> "few-events" || k < 4,
              (if code = "no-variance" then 1.0 else float (k % 3)) ]

    let result = run RankWeight.LogRank (Some [| (if code = "no-overlap" then 9.0 else 0.0) |]) rows
    Assert.Equal(None, result.Rows.Tests.Head.P)
    Assert.Equal(code, (snd result.Rows.Notes.Head).Code)
