namespace TwoStage.Engine

/// Makes a trial from checked data.
module internal Trials =
    [<Literal>]
    let MostRegimes = 64

    /// Sorts each arm, fits the probabilities and lists the regimes.
    let assemble (threads: int) (data: Data) : Result<Trial, Fault list> =
        let members = Sorting.buckets data.Arms.Length data.Arm
        let arms = Array.zeroCreate<Arm> data.Arms.Length
        let roster = Roster(data.Size, lazy (arms |> Array.collect _.Rows), Data.identities data)

        let sort (index: int) =
            let rows = Sorting.bucket members index
            Arm.create data index { Roster = roster; Start = members.First[index]; Size = rows.Length } rows

        (Work.init (Work.threadsFor data.Size threads) arms.Length sort).CopyTo(arms, 0)

        let fitted =
            arms
            |> Array.map (fun arm ->
                Array.init data.Gates.Length (Probabilities.ofGate data arms arm (Arm.pathCounts arm)))

        let faults =
            Array.concat fitted
            |> Array.choose (function
                | Error fault -> Some fault
                | Ok _ -> None)

        Fault.unless (Array.distinctBy string faults) (fun () ->
            let probabilities = fitted |> Array.map (Array.choose Result.toOption)

            let options (gate: GateColumn) (probabilities: FittedProbabilities) =
                if gate.Required then 1.0 else float (max 1 probabilities.Taken.Length)

            let count = probabilities |> Array.sumBy (Array.map2 options data.Gates >> Array.fold (*) 1.0)

            if count > float MostRegimes then
                let message =
                    $"the treatments make {Text.brief count} regimes, and the limit is {MostRegimes}. Check that this column holds treatments."

                Error [ Fault.setting "stage2" "" message ]
            else
                let regimeWeights =
                    [| for arm in arms do
                           for choices in RegimeWeights.choices data probabilities[arm.Index] ->
                               RegimeWeights.create data arm probabilities[arm.Index] choices |]

                match regimeWeights |> Array.countBy _.Label |> Array.tryFind (fun (_, uses) -> uses > 1) with
                | Some(label, _) ->
                    Error
                        [ Fault.setting
                              "stage2"
                              label
                              "two regimes have this label. Take the '/' out of the treatments' names." ]
                | None -> Ok(Trial(data, arms, probabilities, regimeWeights)))
